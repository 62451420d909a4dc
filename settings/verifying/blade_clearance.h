#pragma once

// Checks that a cutter which finishes one flank does not touch the other.

#include <optional>

#include "settings/summary.h"

namespace cradle {

/// Checks that the blade's point and any idle blades clear the other flank, at the printed dials. Empty
/// unless the sheet finishes one flank, and its job gives the blade's point or a spread-blade cutter.
std::optional<Check> check_blade_clearance(const Summary& summary, const SetupSheet& sheet);

}  // namespace cradle
