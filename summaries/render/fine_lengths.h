#pragma once

// A shop reads deviations in micrometres or in ten-thousandths of an inch, and may change its choice after a
// sheet is stored. So a report's text carries each deviation in both units, between Unicode's annotation
// marks, and one is chosen when the report is shown. A number and the heading that names its unit must both
// be written with these functions.

#include <string>
#include <string_view>

#include "core/printing.h"

namespace cradle {

/// Joins the two readings of one piece of text.
std::string either(std::string_view in_micrometres, std::string_view in_tenths);

/// Puts the unit between `before` and `after`: "Worst node, µm" or "Worst node, 0.0001 in".
std::string with_fine_unit(std::string_view before, std::string_view after = "");

/// Prints a deviation with no unit. A number of tenths has one decimal, unless `decimals` is zero and the
/// number is ten or more.
std::string fine_number(double micrometres, int decimals = 1);
std::string fine_signed(double micrometres, int decimals = 1);
/// Prints a round value, such as a mark on a scale, with no trailing zeros.
std::string fine_tick(double micrometres, bool with_sign);

/// Prints a deviation with its unit, for a sheet's own sentence. A Diagnostic takes a FineLength instead.
std::string fine_length(Length length, Units of_job, bool with_sign = false);

/// Keeps only the reading in this unit, wherever the text has two.
std::string read_in(FineUnit unit, std::string text);

}  // namespace cradle
