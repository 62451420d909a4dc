#pragma once

// A job may have a target that differs from its design, such as a master or an allowance for heat treatment.

#include "scans/measurement/comparison.h"

namespace cradle {

/// Subtracts the target in the comparison's options from deviations and thicknesses that were measured
/// against the design.
void count_from_target(const FlankMap& map, Comparison& comparison);

}  // namespace cradle
