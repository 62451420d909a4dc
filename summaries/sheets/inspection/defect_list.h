#pragma once

#include <vector>

#include "scans/measurement/comparison.h"
#include "summaries/render/report.h"

namespace cradle {

/// The defects of one flank that its map does not show by itself.
std::vector<Defect> defects_to_mark(const Comparison& comparison, Side side);

/// A row for each defect, with its tooth, place, height and size. It has no blocks for a part with none.
Page defects_page(const Comparison& comparison);

}  // namespace cradle
