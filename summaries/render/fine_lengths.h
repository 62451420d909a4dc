#pragma once

#include <string>
#include <string_view>

#include "core/printing.h"

namespace cradle {

// A sheet is laid out once and stored, and a shop may change its mind. So a report's text carries a deviation
// in both units, between Unicode's annotation marks, and the choice is made when it is shown. A number and
// the heading that names its unit must both be written so. What is not stays in micrometres, and says so.

std::string either(std::string_view in_micrometres, std::string_view in_tenths);

/// `before`, the unit, and `after`: "Worst node, µm" or "Worst node, 0.0001 in".
std::string with_fine_unit(std::string_view before, std::string_view after = "");

/// These take micrometres. Tenths have one decimal, unless whole numbers are asked for and they have two
/// digits.
std::string fine_number(double micrometres, int decimals = 1);
std::string fine_signed(double micrometres, int decimals = 1);
/// A round value of a scale, with no idle zeros.
std::string fine_tick(double micrometres, bool with_sign);

/// A deviation with its unit, for a sentence of a sheet that is no Diagnostic.
std::string fine_length(Length length, Units of_job, bool with_sign = false);

/// Resolves every such choice in the text.
std::string read_in(FineUnit unit, std::string text);

}  // namespace cradle
