#pragma once

#include <string>
#include <vector>

#include "scans/measurement/comparison.h"

namespace cradle {

/// What decides no verdict, but should make an inspector look again.
std::vector<std::string> part_warnings(const Blank& blank, const Comparison& comparison);

}  // namespace cradle
