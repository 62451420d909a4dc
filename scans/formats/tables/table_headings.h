#pragma once

// Finds the headings of a table of points in the lines above its first row.

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace cradle {

/// Whether a line names x, y and z, and is not itself a point.
bool is_axis_heading(std::string_view line, char separator);

/// A heading for each column, from the lines above a table whose rows have `fields` values. Rows of units,
/// or of "Nominal" and "Actual", are joined to the row of axes. There may be more or fewer headings than
/// fields, and there are none if the lines cannot be matched to the columns.
std::vector<std::string> headings_above(std::span<const std::string_view> lines, char separator,
                                        std::size_t fields);

}  // namespace cradle
