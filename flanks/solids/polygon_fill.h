#pragma once

#include <array>
#include <vector>

#include "core/vector.h"

namespace cradle {

struct PolygonFill {
  /// Each added point lies halfway between two earlier ones. They are numbered on from the outline's.
  std::vector<std::array<int, 2>> midpoints;
  /// Anticlockwise.
  std::vector<std::array<int, 3>> triangles;
};

/// Delaunay triangles about `spacing` across that fill a simple, anticlockwise outline. No point is added on
/// the outline, so it still matches its neighbours. Empty if the outline crosses itself.
PolygonFill fill_polygon(std::vector<Vec2> outline, double spacing);

}  // namespace cradle
