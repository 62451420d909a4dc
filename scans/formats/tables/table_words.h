#pragma once

// What the words of a table's headings and labels mean, in the languages that measuring programs write.

#include <optional>
#include <string>
#include <string_view>

namespace cradle {

/// What a column or a row holds. `other` is a quantity that is no coordinate: an angle, a tolerance.
enum class ValueRole { unstated, measured, nominal, deviation, direction, other };

inline bool may_be_measured(ValueRole role) {
  return role == ValueRole::unstated || role == ValueRole::measured;
}

struct HeadingMeaning {
  /// 0, 1 or 2 if the heading names just one of x, y and z.
  std::optional<int> axis;
  ValueRole role = ValueRole::unstated;
  /// The unit that the heading states, spelt as in Scan::stated_unit.
  std::string unit;
  /// Whether the column holds the numbers of points, rows or teeth.
  bool counts = false;
  /// Whether the heading has words, and every one of them is known.
  bool understood = false;
};

/// Reads a heading such as "Y [mm]", "X-Ist", "nomZ", "dx" or "Écart X".
HeadingMeaning meaning_of_heading(std::string_view heading);

/// Reads a title, or a cell that says what its row holds. Names are free text, so only unambiguous words
/// count.
ValueRole role_of_label(std::string_view label);

/// How many of a line's words plainly have this role.
std::size_t words_with_role(std::string_view line, ValueRole role);

/// Whether a row's label is such as "Total", "Std dev" or "Mittelwert".
bool labels_statistic(std::string_view label);

/// The axes that a line mentions, in the order of the line, as in "xyz".
std::string axes_named_in(std::string_view line);

/// The unit in a line such as "Units: inch" or "UNITS/MM". It is empty for any other line.
std::string unit_stated_by(std::string_view line);

/// A cell as UTF-8, whatever its code page, with no control characters.
std::string readable_cell(std::string_view cell);

}  // namespace cradle
