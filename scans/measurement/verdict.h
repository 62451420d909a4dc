#pragma once

#include <string>

#include "scans/measurement/comparison.h"

namespace cradle {

/// Fills in the checks, the failures, the teeth that are out, what was not measured, and the warnings.
void judge_part(const Blank& blank, Comparison& comparison);

/// "FAIL: thickness, runout. Not measured: single pitch."
std::string verdict_line(const Comparison& comparison);

/// "3, 7 to 9" for teeth counted from 0.
std::string tooth_numbers(const std::vector<int>& teeth);
/// "tooth 3", or "teeth 3, 7 to 9".
std::string teeth_named(const std::vector<int>& teeth);

}  // namespace cradle
