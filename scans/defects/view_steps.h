#pragma once

#include <optional>
#include <vector>

#include "scans/alignment/datums.h"
#include "scans/readings/flank_readings.h"

namespace cradle {

// A scanner joins many views, and where two do not quite agree, a surface has a step along their seam. These
// give the largest that stands clear of the noise, or zero. The surface is cut into strips, and a step is the
// gap between the straight lines through the strips on either side of one.

/// Across a flank, on one tooth or on all alike.
Length step_on_flank(const FlankMap& map, Side side, const FlankReadings& readings,
                     const EdgeBreaks& allowed);

/// Round a turned surface, which a lathe cannot leave with one. `sample` is in the part frame.
Length step_on_turned(const std::vector<Vec3>& sample, const std::vector<TurnedSurface>& surfaces);

}  // namespace cradle
