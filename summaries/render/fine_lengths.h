#pragma once

#include <string>
#include <string_view>

namespace cradle {

/// What a shop reads deviations in. `tenths` are ten-thousandths of an inch.
enum class FineUnit { micrometres, tenths };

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

std::string read_in(FineUnit unit, std::string text);

/// For sentences: each "12.7 µm" stays, and in tenths gains "(0.00050 in)". So give each deviation its unit.
/// In a sentence that an older release stored, a second number may lean on the first one's.
std::string prose_in(FineUnit unit, std::string text);

}  // namespace cradle
