#pragma once

#include "scans/measurement/comparison.h"

namespace cradle {

/// Warns of whatever decides no verdict, but should make an inspector look again.
Diagnostics part_warnings(const Blank& blank, const Comparison& comparison);

}  // namespace cradle
