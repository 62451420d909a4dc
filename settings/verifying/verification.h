#pragma once

// Runs every check of a summary.

#include "settings/summary.h"

namespace cradle {

/// The greatest distance of the middle of the slot's bottom from the root cone, with its sign.
Length worst_gear_root(const CutMember& gear);

/// The mean pressure angle of a gear's flanks less that of its blades. A right ratio of roll leaves next to
/// none.
Angle opening_past_blades(const CutMember& gear);

/// Regenerates all four flanks from the numbers as printed, change gears included, and judges them. The
/// verification shares nothing with the fits but the flank itself. Adds to `warnings`.
Verification verify(const Summary& summary, const Request& request, std::vector<Warning>& warnings);

}  // namespace cradle
