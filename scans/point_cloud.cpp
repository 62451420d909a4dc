#include "scans/point_cloud.h"

#include <algorithm>
#include <type_traits>

#include "scans/parallel.h"
#include "scans/random.h"

namespace cradle {
namespace {

template <typename Point>
void adopt_points(PointCloud& cloud, std::vector<Point> points) {
  points.shrink_to_fit();
  const auto kept = std::make_shared<const std::vector<Point>>(std::move(points));
  cloud.add({reinterpret_cast<const char*>(kept->data()), kept->size(), sizeof(Point),
             std::is_same_v<Point, Vec3>});
  cloud.keep(kept);
}

}  // namespace

void PointCloud::add(const PointRun& run) {
  for (std::size_t done = 0; done < run.count; done += kLongestRun) {
    runs_.push_back(
        {run.first + done * run.stride, std::min(kLongestRun, run.count - done), run.stride, run.doubles});
  }
  size_ += run.count;
}

void PointCloud::add(std::vector<Vec3> points) { adopt_points(*this, std::move(points)); }
void PointCloud::add(std::vector<Eigen::Vector3f> points) { adopt_points(*this, std::move(points)); }

std::vector<Vec3> PointCloud::sample(std::size_t most) const {
  most = std::min(most, size_);
  std::vector<std::size_t> starts{0};
  std::size_t before = 0;
  for (const PointRun& run : runs_) starts.push_back((before += run.count) * most / size_);

  std::vector<Vec3> points(most);
  in_parallel(runs_.size(), [&](std::size_t index) {
    const PointRun& run = runs_[index];
    const std::size_t wanted = starts[index + 1] - starts[index];
    Random random(index);
    for (std::size_t i = 0; i < wanted; ++i) {
      const std::size_t from = i * run.count / wanted;
      points[starts[index] + i] = run[from + random.below((i + 1) * run.count / wanted - from)];
    }
  });
  return points;
}

}  // namespace cradle
