#pragma once

#include "scans/defects/defect.h"
#include "scans/readings/flank_readings.h"

namespace cradle {

/// Finds every patch of every tooth that passes the rules' limit, and says what it can of the causes. `forms`
/// are the flanks' smooth forms as fitted to all their points.
SurfaceFindings find_defects(const FlankMap& map, const TipSweep& sweep, const ToothReadings& readings,
                             const BySide<FlankForm>& forms, const ReadingRules& rules);

}  // namespace cradle
