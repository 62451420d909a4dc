#include "scans/alignment/sample_blocks.h"

#include <algorithm>

namespace cradle {

SampleBlock::SampleBlock(const FlankMap& map, std::span<const Vec3> sample, std::size_t first,
                         const Pose& part_from_scan, FaceBounds bounds) {
  const std::size_t count = std::min(kBlock, sample.size() - first);
  PointBlock rounded{};
  for (std::size_t i = 0; i < count; ++i) {
    const Vec3 point = posed(part_from_scan, sample[first + i]);
    points[i] = point;
    rounded.x[i] = static_cast<float>(point.x());
    rounded.y[i] = static_cast<float>(point.y());
    rounded.z[i] = static_cast<float>(point.z());
  }
  within = map.places_of(rounded, bounds, places) & first_marks(count);
}

}  // namespace cradle
