#pragma once

// The nicks, dents and other defects that a scan shows, as an inspection sheet lists and marks them.

#include <vector>

#include "scans/measurement/comparison.h"
#include "summaries/render/report.h"

namespace cradle {

/// Returns the defects of one flank that its map does not show by itself.
std::vector<Defect> defects_to_mark(const Comparison& comparison, Side side);

/// Lists each defect with its tooth, place, height and size. The page has no blocks if the part has no
/// defects.
Page defects_page(const Comparison& comparison);

}  // namespace cradle
