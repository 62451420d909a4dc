#pragma once

// Judges a measured part against its limits, and words the verdict.

#include <string>

#include "scans/measurement/comparison.h"

namespace cradle {

/// Fills in the checks, the failures, the teeth that are out, what was not measured, and the warnings.
void judge_part(const Blank& blank, Comparison& comparison);

/// The verdict in one line, such as "FAIL: thickness, runout. Not measured: single pitch."
std::string verdict_line(const Comparison& comparison);

/// Lists teeth that are counted from 0 as the user counts them, from 1: "3, 7 to 9".
std::string tooth_numbers(const std::vector<int>& teeth);
/// Lists teeth with their noun: "tooth 3", or "teeth 3, 7 to 9".
std::string teeth_named(const std::vector<int>& teeth);

}  // namespace cradle
