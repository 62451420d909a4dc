#pragma once

// Measures the warp and the ovality of a ring gear.

#include <optional>
#include <vector>

#include "scans/alignment/datums.h"

namespace cradle {

/// How a ring gear is out of shape. Each is empty unless its surface was seen all the way round.
struct Distortion {
  /// The height along the axis from the lowest point of the face to the highest.
  std::optional<Length> warp;
  /// The warp is that of the top lands, since the mounting face was not seen.
  bool warp_of_top_lands = false;
  /// The greatest diameter of the bore, or of another cylinder, less its least.
  std::optional<Length> ovality;
};

/// `sample` is a shuffled sample in the part frame.
Distortion measure_distortion(const FlankMap& map, const std::vector<Vec3>& sample,
                              const std::vector<TurnedSurface>& surfaces);

}  // namespace cradle
