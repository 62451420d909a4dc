#pragma once

#include "settings/summary.h"

namespace cradle {

/// Regenerates all four flanks from the numbers as printed, change gears included, and judges them.
/// It shares nothing with the fits but the flank itself. Adds to `warnings`.
Verification verify(const Summary& summary, const Request& request, std::vector<std::string>& warnings);

}  // namespace cradle
