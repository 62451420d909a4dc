#pragma once

#include <optional>

#include "settings/summary.h"

namespace cradle {

/// For a sheet whose job gives the blade's point, or finishes one flank with a spread-blade cutter: whether
/// what is not meant to cut passes the other flank, at the printed dials. Empty for any other sheet.
std::optional<Check> check_blade_clearance(const Summary& summary, const SetupSheet& sheet);

}  // namespace cradle
