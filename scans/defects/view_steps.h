#pragma once

// A scanner joins many views, and where two do not quite agree, a surface has a step along their seam. The
// functions here give the largest step that stands clear of the noise, or zero. The surface is cut into
// strips, and a step is the gap between the straight lines through the strips on either side of one.

#include <optional>
#include <vector>

#include "scans/alignment/datums.h"
#include "scans/readings/flank_readings.h"

namespace cradle {

/// The largest step across a flank, on one tooth or on all of them alike.
Length step_on_flank(const FlankMap& map, Side side, const FlankReadings& readings,
                     const EdgeBreaks& allowed);

/// The largest step round a turned surface, where a lathe cannot have left one. `sample` is in the part
/// frame.
Length step_on_turned(const std::vector<Vec3>& sample, const std::vector<TurnedSurface>& surfaces);

}  // namespace cradle
