#pragma once

#include <optional>
#include <string_view>

#include "core/printing.h"
#include "core/units.h"

namespace cradle {

// Values as people type them, in any letter case and locale. Nothing typed is passed over: each function
// throws InputError with the cause for text that it does not wholly understand, or that may mean two things.
// The caller adds the place.

/// "5.2441", "5,2441", "1 1/2", "43/8", "2e-3". Refuses "1,234", which may mean a decimal or thousands.
double read_number(std::string_view text);

/// "9 in", "50 um", "7 1/2\"", "WITH 20.20", "MD -0.240". A bare number is in `units`.
Length read_length(std::string_view text, Units units = Units::mm, Direction direction = Direction::none);

struct TypedLength {
  Length length;
  /// The unit that was written, if one was.
  std::optional<Length> unit;
  bool has_direction = false;
};

/// Reads a length as `read_length` does, and says which unit and direction were written beside it.
TypedLength read_typed_length(std::string_view text, Units units, Direction direction = Direction::none);

/// "45D 3M", "45°3'20\"", "45:03", "45-03", "30'", "0.2 rad". A bare number is in degrees.
Angle read_angle(std::string_view text);

/// Reads a dial's step or error, or an assembly's error. Such an angle is a few minutes, so "6.25'" cannot
/// mean 6°25'.
Angle read_small_angle(std::string_view text);

}  // namespace cradle
