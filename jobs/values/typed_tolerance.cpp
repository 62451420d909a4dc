#include "jobs/values/typed_tolerance.h"

#include <algorithm>

#include "core/error.h"
#include "core/reading.h"
#include "core/text.h"
#include "jobs/values/typed_quantity.h"

namespace cradle {
namespace {

const Message<Text, Length, Length, Text, Text> kTypedToleranceTooWide{
    "typed-tolerance-too-wide", "{0} reaches {1}, and a tolerance may be at most {2}.",
    "A bare length is in the job's units: write {3} for {4}."};
const Message<Text> kToleranceUnitOnOneEnd{"tolerance-unit-on-one-end",
                                           "{} has a unit on its first end only.", "Give each end its unit."};
const Message<Text> kToleranceNotAboveZero{"tolerance-not-above-zero",
                                           "{} is not above zero, so no part could meet it.",
                                           "Give its size, with no sign."};
const Message<Text> kToleranceNotTwoValues{"tolerance-not-two-values",
                                           "{} is not a list of two values: [least, most]."};
const Message<Text> kToleranceHasOneEnd{
    "tolerance-has-one-end", "{} is not a range.",
    "Give one size with no sign, which applies either way, or give both ends: [least, most]."};
const Message<Text> kToleranceEndsReversed{"tolerance-ends-reversed",
                                           "{} must have its least below its most."};

void refuse_too_wide(std::string_view text, Length end, Units units) {
  if (std::abs(in_mm(end)) <= in_mm(kWidestTolerance)) return;
  const bool is_inch = units == Units::inch;
  throw InputError(kTypedToleranceTooWide(in_quotes(text), end, kWidestTolerance,
                                          is_inch ? "\"2 thou\"" : "\"20 um\"",
                                          is_inch ? "thousandths" : "micrometres")
                       .in(units));
}

/// Splits a range at the word or mark between its two ends. Text with no such mark is returned whole.
std::vector<std::string> ends_of_range(const std::string& text) {
  // Without a space after it, a comma is a decimal mark unless points serve as those.
  const bool has_points = text.find('.') != std::string::npos;
  for (const std::string_view between :
       {" to ", " TO ", "...", "..", "…", ";", ", ", has_points ? "," : ";"}) {
    const std::size_t at = text.find(between);
    if (at == std::string::npos) continue;
    return {std::string(trimmed(text.substr(0, at))), std::string(trimmed(text.substr(at + between.size())))};
  }
  return {text};
}

/// Splits "+0.05/-0.1" or "0/-0.1" into its ends, which a drawing gives in either order. Any other text is
/// returned whole.
std::vector<std::string> ends_as_drawn(const std::string& text) {
  const std::vector<std::string> ends = split(text, '/');
  const auto is_signed = [](const std::string& end) {
    const std::string_view value = trimmed(end);
    return value == "0" || (value.size() > 1 && (value.starts_with('+') || value.starts_with('-')));
  };
  return ends.size() == 2 && std::ranges::all_of(ends, is_signed) ? ends : std::vector{text};
}

/// In "-100 to 50 um" the unit is meant for both.
LengthRange read_ends_with_one_unit(std::string_view text, const std::vector<std::string>& ends,
                                    Units units) {
  const TypedLength first = read_typed_length(ends[0], units);
  const TypedLength second = read_typed_length(ends[1], units);
  if (first.unit && !second.unit && second.length != mm(0))
    throw InputError(kToleranceUnitOnOneEnd(in_quotes(text)));
  if (first.unit || !second.unit) return {first.length, second.length};
  return {read_number(ends[0]) * *second.unit, second.length};
}

}  // namespace

Length read_tolerance(std::string_view text, Units units) {
  const Length tolerance = read_length(without_both_signs(text), units);
  // A job file keeps ten decimals, so a smaller one would be written as zero.
  if (in_um(tolerance) < 0.001) throw InputError(kToleranceNotAboveZero(in_quotes(text)));
  refuse_too_wide(text, tolerance, units);
  return tolerance;
}

std::vector<std::string> listed_ends(std::string_view text) {
  text = trimmed(text);
  if (!text.starts_with('[') || !text.ends_with(']')) return {};
  const std::string items(text.substr(1, text.size() - 2));
  std::vector<std::string> ends = split(replaced(items, ", ", "\n"), '\n');
  return ends.size() > 1 ? ends : ends_of_range(items);
}

LengthRange read_tolerance_range(std::string_view text, Units units) {
  const std::string plain = replaced(replaced(std::string(trimmed(text)), "−", "-"), "\u00A0", " ");
  LengthRange range;
  if (const std::vector<std::string> items = listed_ends(plain); !items.empty()) {
    if (items.size() != 2) throw InputError(kToleranceNotTwoValues(in_quotes(text)));
    range = {read_length(items[0], units), read_length(items[1], units)};
  } else if (const std::vector<std::string> ends = ends_of_range(plain); ends.size() == 2) {
    range = read_ends_with_one_unit(text, ends, units);
  } else if (const std::vector<std::string> drawn = ends_as_drawn(plain); drawn.size() == 2) {
    range = read_ends_with_one_unit(text, drawn, units);
    if (range.least > range.most) std::swap(range.least, range.most);
  } else if (plain.starts_with('-') || (plain.starts_with('+') && plain.find('-') == std::string::npos)) {
    throw InputError(kToleranceHasOneEnd(in_quotes(text)));
  } else {
    const Length size = read_tolerance(plain, units);
    return {-size, size};
  }
  if (in_um(range.most - range.least) < 0.001) throw InputError(kToleranceEndsReversed(in_quotes(text)));
  refuse_too_wide(text, range.least, units);
  refuse_too_wide(text, range.most, units);
  return range;
}

}  // namespace cradle
