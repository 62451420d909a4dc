#pragma once

#include "scans/measurement/comparison.h"

namespace cradle {

/// Makes a part that was measured against the design read against the target of its options.
void count_from_target(const FlankMap& map, Comparison& comparison);

}  // namespace cradle
