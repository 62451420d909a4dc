#pragma once

// Reads tolerances as people type them. The readers throw InputError for text that they cannot read, and for
// a tolerance that no part could meet or that is too wide to be meant.

#include <string>
#include <string_view>
#include <vector>

#include "scans/measurement/tolerances.h"

namespace cradle {

/// Reads one length above zero: "0.02", "±20 um".
Length read_tolerance(std::string_view text, Units units);

/// Reads one length that applies either way, or both ends: "[-0.1, 0.05]", "-100 to 50 um", "+0.05/-0.1".
LengthRange read_tolerance_range(std::string_view text, Units units);

/// The items of "[-0.1, 0.05]". There are none for text that is not in brackets.
std::vector<std::string> listed_ends(std::string_view text);

}  // namespace cradle
