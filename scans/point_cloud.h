#pragma once

// The points of a scan, held with as little copying as its file allows.

#include <cstddef>
#include <cstring>
#include <memory>
#include <vector>

#include "core/vector.h"

namespace cradle {

/// A run of points as they lie in memory: x, y and z side by side, in this computer's byte order, at any
/// address.
struct PointRun {
  const char* first = nullptr;
  std::size_t count = 0;
  std::size_t stride = 0;
  bool doubles = false;

  template <typename Number>
  [[nodiscard]] Eigen::Matrix<Number, 3, 1> stored(std::size_t index) const {
    Eigen::Matrix<Number, 3, 1> point;
    std::memcpy(point.data(), first + index * stride, 3 * sizeof(Number));
    return point;
  }

  [[nodiscard]] Vec3 operator[](std::size_t index) const {
    return doubles ? stored<double>(index) : stored<float>(index).cast<double>();
  }
};

/// A scan's points in the order of its file, as short runs that threads can share out. A run may lie in
/// the mapped file itself, so that most binary files are never copied. Copies share the points.
class PointCloud {
 public:
  static constexpr std::size_t kLongestRun = 16384;

  /// The memory must outlive the cloud, or be given to `keep`.
  void add(const PointRun& run);
  void add(std::vector<Vec3> points);
  void add(std::vector<Eigen::Vector3f> points);
  void keep(std::shared_ptr<const void> memory) { memory_.push_back(std::move(memory)); }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] const std::vector<PointRun>& runs() const { return runs_; }

  /// Returns all the points, or a stratified random sample of `most` of them. The sample is spread evenly
  /// through the file, but is out of step with any pattern in it. The same cloud always gives the same
  /// sample.
  [[nodiscard]] std::vector<Vec3> sample(std::size_t most) const;

 private:
  std::vector<PointRun> runs_;
  std::vector<std::shared_ptr<const void>> memory_;
  std::size_t size_ = 0;
};

}  // namespace cradle
