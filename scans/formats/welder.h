#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "scans/formats/file_bytes.h"
#include "scans/parallel.h"
#include "scans/point_cloud.h"

namespace cradle {

/// Vertex welding: adds each distinct corner of a list of facets to a cloud once, in the order of first use.
///
/// A mesh repeats a corner about six times, mostly in nearby facets. All threads drop those repeats with a
/// small cache each, and one at a time puts what is left through a table of 64-bit fingerprints. Two
/// corners of 20 million share a fingerprint in one scan of 100,000, which loses one point.
class Welder {
 public:
  static constexpr std::size_t kBlockFacets = 256;

  Welder(PointCloud& cloud, std::size_t expected_facets);

  /// Each facet is a normal and three corners as floats, `stride` bytes after the one before.
  void add(const FileBytes& file, std::size_t offset, std::size_t facets, std::size_t stride,
           const Progress& progress = {});

  /// For each block of facets in turn, a length that none of its edges exceeds. Each `add` starts a block.
  [[nodiscard]] const std::vector<float>& edge_bounds() const { return edge_bounds_; }
  /// How many corners are NaN. They cannot be told apart, so each use counts.
  [[nodiscard]] std::size_t unmeasured() const { return unmeasured_; }

 private:
  struct Batch;
  using Table = std::shared_ptr<std::uint64_t>;

  static void sift(const FileBytes& file, std::size_t offset, std::size_t facets, std::size_t stride,
                   Batch& batch);
  void keep_new(const Batch& batch);
  void make_room(std::size_t points);
  bool insert(std::uint64_t fingerprint);
  [[nodiscard]] std::size_t slot_of(std::uint64_t fingerprint) const;

  PointCloud& cloud_;
  Table table_;
  std::size_t slots_ = 0;
  std::size_t facets_ = 0;
  std::size_t unmeasured_ = 0;
  std::vector<float> edge_bounds_;
  /// What is left of the block of memory that new points go to.
  Eigen::Vector3f* free_ = nullptr;
  std::size_t room_ = 0;
};

}  // namespace cradle
