#include "scans/formats/triangles.h"

#include <algorithm>
#include <cstring>

namespace cradle {

std::vector<Facet> gathered_facets(std::size_t shares,
                                   const std::function<void(std::size_t, std::vector<Facet>&)>& find) {
  std::vector<std::vector<Facet>> found(shares);
  in_parallel(shares, [&](std::size_t share) { find(share, found[share]); });
  std::size_t count = 0;
  for (const std::vector<Facet>& some : found) count += some.size();
  std::vector<Facet> all;
  all.reserve(count);
  for (std::vector<Facet>& some : found) {
    all.insert(all.end(), some.begin(), some.end());
    some = std::vector<Facet>();
  }
  return all;
}

void IndexedFaces::add(const PointRun& points, const char* first, std::size_t count, std::size_t stride) {
  constexpr std::size_t kShare = 32768;
  for (std::size_t done = 0; done < count; done += kShare)
    shares_.push_back({points, first + done * stride, std::min(kShare, count - done), stride});
}

void IndexedFaces::add(const PointRun& points, std::vector<CornerNumbers> triangles) {
  const std::vector<CornerNumbers>& kept = owned_.emplace_back(std::move(triangles));
  add(points, reinterpret_cast<const char*>(kept.data()), kept.size(), sizeof(CornerNumbers));
}

template <typename Number>
void IndexedFaces::find_long(const Share& share, double longer_than, std::vector<Facet>& found) {
  using Lanes = Eigen::Array<Number, 4, 1>;
  const PointRun points = share.points;
  // Four numbers are one load. The fourth is ignored, and the last point may have none after it.
  const auto lanes_of = [&](std::uint32_t corner) {
    Lanes lanes;
    std::memcpy(lanes.data(), points.first + corner * points.stride, sizeof(Lanes));
    return lanes;
  };
  // No edge is longer than the diagonal of the triangle's box. The margin is for rounding.
  const auto short_square = static_cast<Number>(0.999 * std::pow(std::clamp(longer_than, 0.0, 1e15), 2));
  const char* const end = share.first + share.count * share.stride;
  for (const char* record = share.first; record < end; record += share.stride) {
    std::uint32_t first = 0;
    std::uint32_t second = 0;
    std::uint32_t third = 0;
    std::memcpy(&first, record, 4);
    std::memcpy(&second, record + 4, 4);
    std::memcpy(&third, record + 8, 4);
    if (std::max(first, std::max(second, third)) < points.count - 1) {
      const Lanes a = lanes_of(first);
      const Lanes b = lanes_of(second);
      const Lanes c = lanes_of(third);
      const Lanes box = (a.max(b).max(c) - a.min(b).min(c)).square();
      if (box[0] + box[1] + box[2] < short_square) continue;
    }
    const Facet facet{points[first], points[second], points[third]};
    if (is_long_facet(facet, longer_than)) found.push_back(facet);
  }
}

void IndexedFaces::give_to(Scan& scan) && {
  for (const Share& share : shares_) scan.triangles += share.count;
  if (shares_.empty()) return;
  memory_ = scan.points;
  scan.long_triangles = [faces = std::make_shared<const IndexedFaces>(std::move(*this))](double longer_than) {
    return gathered_facets(faces->shares_.size(), [&](std::size_t index, std::vector<Facet>& found) {
      const Share& share = faces->shares_[index];
      (share.points.doubles ? find_long<double> : find_long<float>)(share, longer_than, found);
    });
  };
}

PointRun add_as_one_run(std::vector<Vec3> points, PointCloud& cloud) {
  const auto kept = std::make_shared<const std::vector<Vec3>>(std::move(points));
  const PointRun run{reinterpret_cast<const char*>(kept->data()), kept->size(), sizeof(Vec3), true};
  cloud.add(run);
  cloud.keep(kept);
  return run;
}

}  // namespace cradle
