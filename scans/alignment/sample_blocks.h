#pragma once

// Loops over the points of a sample that lie on some part of the tooth face. A sample is shuffled, so the
// processor could not foresee a test that was made point by point. These make it for a block at a time.

#include <span>

#include "scans/alignment/flank_fit.h"

namespace cradle {

/// Up to a block of a sample's points in the part frame, and their places.
struct SampleBlock {
  /// Takes the points from `first` on.
  SampleBlock(const FlankMap& map, std::span<const Vec3> sample, std::size_t first,
              const Pose& part_from_scan, FaceBounds bounds);

  PerPoint<Vec3> points;
  PlaceBlock places;
  /// The points that are within the bounds. The others have no place.
  Marks within = 0;
};

/// Calls `visit(point, place, hit)` in order for each point for which `FlankMap::nearest` has a hit. The
/// point is given in the part frame.
template <typename Visit>
void for_each_hit(const FlankMap& map, std::span<const Vec3> sample, const Pose& part_from_scan,
                  const Visit& visit) {
  for (std::size_t first = 0; first < sample.size(); first += kBlock) {
    const SampleBlock block(map, sample, first, part_from_scan, FlankMap::kUsed);
    if (block.within == 0) continue;
    const HitBlock hits = map.nearest_anywhere(block.places, block.within, 1);
    for_each_marked(hits.found, [&](std::size_t i) {
      if (map.is_clear_for_form(block.places[i], hits[i].side))
        visit(block.points[i], block.places[i], hits[i]);
    });
  }
}

}  // namespace cradle
