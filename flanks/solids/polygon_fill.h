#pragma once

// Fills a plane outline with triangles, for the ends of the teeth.

#include <array>
#include <vector>

#include "core/vector.h"

namespace cradle {

struct PolygonFill {
  /// Each added point lies halfway between the two earlier points given here. Their numbers follow those of
  /// the outline's points.
  std::vector<std::array<int, 2>> midpoints;
  /// The corners of each triangle run anticlockwise.
  std::vector<std::array<int, 3>> triangles;
};

/// Fills a simple, anticlockwise outline with a constrained Delaunay triangulation, by ear clipping and
/// Lawson's edge flips. Inner edges are then split until the triangles are about `spacing` across. No point
/// is added on the outline, so it still matches its neighbours. Empty if the outline crosses itself.
PolygonFill fill_polygon(std::vector<Vec2> outline, double spacing);

}  // namespace cradle
