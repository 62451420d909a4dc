#pragma once

#include "scans/defects/defect.h"
#include "scans/flank_map.h"

namespace cradle {

/// Gives a cause to each defect that most of the teeth seen have in the same place, since the cutting made
/// it. Adds the rolls that stopped short.
void name_causes(const FlankMap& map, const BySide<int>& teeth_seen, SurfaceFindings& found);

}  // namespace cradle
