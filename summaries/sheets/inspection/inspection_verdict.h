#pragma once

#include <vector>

#include "scans/measurement/comparison.h"
#include "summaries/render/report.h"

namespace cradle {

/// The verdict's line, the table of limit, found and result, what failed and where, and the warnings.
std::vector<Block> verdict_blocks(const Comparison& comparison);

}  // namespace cradle
