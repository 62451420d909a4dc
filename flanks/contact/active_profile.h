#pragma once

// Finds how far down each flank the mate really touches it: the start of the active profile.

#include <optional>

#include "flanks/surface/cut_member.h"

namespace cradle {

/// The lowest point of the member that its mate's tip touches, at this u of the gear's flank. On a generated
/// flank it lies above the bottom of the working depth, where the tip only passes. Empty where the teeth do
/// not meet.
std::optional<Section> lowest_contact(const Blank& blank, const Flank& gear_flank, Member member,
                                      double gear_u);

}  // namespace cradle
