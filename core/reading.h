#pragma once

#include <string_view>

#include "core/printing.h"
#include "core/units.h"

namespace cradle {

// Values as people type them, in any letter case and locale. Each function throws InputError with the
// cause; the caller adds the place.

/// "5.2441", "5,2441", "1 1/2", "2e-3". Refuses "1,234", which may mean either a decimal or thousands.
double read_number(std::string_view text);

/// "9 in", "50 um", "7 1/2\"", "WITH 20.20", "MD -0.240". A bare number is in `units`.
Length read_length(std::string_view text, Units units = Units::mm, Direction direction = Direction::none);

/// "45D 3M", "45°3'20\"", "45:03", "30'", "0.2 rad". A bare number is in degrees.
Angle read_angle(std::string_view text);

}  // namespace cradle
