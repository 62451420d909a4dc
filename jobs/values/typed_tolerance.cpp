#include "jobs/values/typed_tolerance.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.h"
#include "core/reading.h"
#include "core/text.h"

namespace cradle {
namespace {

void refuse_too_wide(std::string_view text, Length end, Units units) {
  if (std::abs(in_mm(end)) <= in_mm(kWidestTolerance)) return;
  throw InputError(fmt::format(
      "{} reaches {}, and a tolerance may be at most {}.\nA bare length is in the job's units: write {}.",
      in_quotes(text), print_with_unit(end, units), print_with_unit(kWidestTolerance, units),
      units == Units::inch ? "\"2 thou\" for thousandths" : "\"20 um\" for micrometres"));
}

/// The text on either side of the word or mark that stands between two ends; else the whole text.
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

/// The two of "+0.05/-0.1" or "0/-0.1", which a drawing gives in either order; else the whole text.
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
    throw InputError(in_quotes(text) + " has a unit on its first end only. Give each end its unit.");
  if (first.unit || !second.unit) return {first.length, second.length};
  return {read_number(ends[0]) * *second.unit, second.length};
}

}  // namespace

Length read_tolerance(std::string_view text, Units units) {
  std::string_view size = trimmed(text);
  for (const std::string_view either_way : {"±", "+/-", "+-"}) {
    if (size == trimmed(text) && size.starts_with(either_way) && size != either_way)
      size.remove_prefix(either_way.size());
  }
  const Length tolerance = read_length(size, units);
  // A job file keeps ten decimals, so a smaller one would be written as zero.
  if (in_um(tolerance) < 0.001)
    throw InputError(in_quotes(text) +
                     " is not above zero, so no part could meet it. Give its size, with no sign.");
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
    if (items.size() != 2) throw InputError(in_quotes(text) + " is not a list of two values: [least, most].");
    range = {read_length(items[0], units), read_length(items[1], units)};
  } else if (const std::vector<std::string> ends = ends_of_range(plain); ends.size() == 2) {
    range = read_ends_with_one_unit(text, ends, units);
  } else if (const std::vector<std::string> drawn = ends_as_drawn(plain); drawn.size() == 2) {
    range = read_ends_with_one_unit(text, drawn, units);
    if (range.least > range.most) std::swap(range.least, range.most);
  } else if (plain.starts_with('-') || (plain.starts_with('+') && plain.find('-') == std::string::npos)) {
    throw InputError(
        in_quotes(text) +
        " is not a range. Give one size with no sign, for either way, or both ends: [least, most].");
  } else {
    const Length size = read_tolerance(plain, units);
    return {-size, size};
  }
  if (in_um(range.most - range.least) < 0.001)
    throw InputError(in_quotes(text) + " must have its least below its most.");
  refuse_too_wide(text, range.least, units);
  refuse_too_wide(text, range.most, units);
  return range;
}

}  // namespace cradle
