#pragma once

// Lists what may have been meant by a value that was copied with a typing slip.

#include <string>
#include <vector>

#include "core/diagnostic.h"

namespace cradle {

/// What may have been meant where a value was typed with one of the usual slips.
struct Misreading {
  std::string text;
  enum class Slip { neighbours_swapped, digits_swapped, sign, minutes_as_decimals, decimals_as_minutes } slip;
};

/// Returns the text with each pair of its leading digits swapped. A zero that a number drops at its start
/// counts as a digit, and so does one at its end if it has fewer decimals than a sheet prints.
std::vector<Misreading> swapped_digits(const std::string& typed, int usual_decimals);

/// Reads an angle in its other form: 22.30 as 22°30', and 22°5' as 22.5.
std::vector<Misreading> other_angle_forms(const std::string& typed);

/// Names the slip, as "two digits transposed".
Diagnostic slip_in_words(Misreading::Slip slip);

}  // namespace cradle
