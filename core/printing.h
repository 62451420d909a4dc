#pragma once

// Numbers, lengths and angles as the sheets print them.

#include <string>
#include <string_view>

#include "core/units.h"

namespace cradle {

/// The pair of words that gives a length's direction in place of a sign.
enum class Direction { none, with_or_advance, down_or_up, mounting_distance, below_or_above };

struct DirectionWords {
  std::string_view positive;
  std::string_view negative;
};
DirectionWords direction_words(Direction direction);

/// `rounded` gives whole minutes and 0.01 mm or 0.001 in. `exact` adds digits where the value has them, so
/// that a sheet never shows a setting other than the one that was verified.
/// `decimal` is exact too, with angles in decimal degrees as a CNC machine takes them.
enum class Digits { rounded, exact, decimal };

/// What a shop reads deviations in. `tenths` are ten-thousandths of an inch.
enum class FineUnit { micrometres, tenths };

/// The last digit of a `rounded` length, in millimetres.
constexpr double length_digit(Units units) { return units == Units::mm ? 0.01 : kInch / 1000; }

/// Fixed decimals, with no "-0.00".
std::string print_number(double value, int decimals);

/// Fixed decimals, with a sign on everything but zero.
std::string print_signed(double value, int decimals);

/// At least `least` decimals, and up to `most` where the value has them.
std::string print_decimals(double value, int least, int most);

/// "20.20", or with a direction "WITH 20.20". No unit is printed.
std::string print_length(Length length, Units units, Digits digits = Digits::rounded,
                         Direction direction = Direction::none);

/// "20.20 mm" or "0.795 in".
std::string print_with_unit(Length length, Units units = Units::mm);

/// A length of some micrometres, within a sentence: "12.7 µm", or "0.00050 in" for a shop that reads tenths.
/// An inch job in any other shop has both, since its tables are in micrometres: "0.00050 in (12.7 µm)".
std::string print_deviation(Length length, Units of_job, FineUnit of_shop, bool with_sign = false);

/// "45°03'", or with `exact` "45°03'20\"" where there are seconds.
std::string print_angle(Angle angle, Digits digits = Digits::rounded);

std::string_view unit_name(Units units);

}  // namespace cradle
