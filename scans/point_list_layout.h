#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>

#include "core/vector.h"

namespace cradle {

/// A line's values without their blanks and quotes. Empty ones at its end are dropped.
struct ListFields {
  static constexpr std::size_t kMost = 64;

  /// A blank as `separator` stands for any run of blanks and tabs.
  void split(std::string_view line, char separator);
  [[nodiscard]] std::size_t numbers() const;

  std::array<std::string_view, kMost> values;
  std::size_t count = 0;
};

/// How the lines of an ASC, XYZ or CSV file are written, learnt from its start.
struct ListLayout {
  char separator = ' ';
  /// Zero when the start of the file has only whole numbers.
  char decimal_mark = 0;
  std::size_t fields = 3;
  std::array<std::size_t, 3> columns{0, 1, 2};
  /// Where the first point's line starts.
  std::size_t first_byte = 0;
  /// From a line before the points that holds one whole number.
  std::size_t stated_points = 0;
  /// How many decimals the last value of a line has, where that never varies.
  std::size_t last_decimals = 0;

  [[nodiscard]] std::optional<Vec3> point_in(const ListFields& line) const;
};

/// Throws InputError if the text starts with no list of points, or with one that could be read two ways.
ListLayout find_list_layout(std::string_view text);

bool is_comment_line(std::string_view line);
/// The number in a line that holds one whole number.
std::optional<std::size_t> count_in(const ListFields& line);
std::size_t decimals_in(std::string_view value);

}  // namespace cradle
