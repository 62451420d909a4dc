#pragma once

// Works out how a list of points is written, before the whole of it is read.

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "scans/formats/tables/table_columns.h"
#include "scans/formats/tables/table_line.h"

namespace cradle {

/// How the lines of an ASC, XYZ or CSV file are written, learnt from its start and a sample of the rest.
struct ListLayout {
  char separator = ' ';
  /// The decimal mark is zero when the sample has only whole numbers.
  char decimal_mark = 0;
  /// How many values most rows have, and how many the headings allow.
  std::size_t fields = 3;
  std::size_t most_fields = 3;
  ColumnChoice choice;
  /// Whether the first column holds names.
  bool named = false;
  /// The column that says of each row whether it is nominal or measured.
  std::optional<std::size_t> role_column;
  /// The lines before the first row, and the byte at which that row starts.
  std::vector<std::string_view> preamble;
  std::size_t first_byte = 0;
  /// The line before the points that holds one whole number, which is their count.
  std::string_view count_line;
  std::size_t stated_points = 0;
  /// How many decimals the last value of a line has, where that never varies.
  std::size_t last_decimals = 0;

  /// Whether the line has a row's number of values, whatever they are.
  [[nodiscard]] bool fits(const ListFields& line) const;
  /// Whether a line is a row although it starts like a comment, such as "*P1" or "#12".
  [[nodiscard]] bool is_marked_row(const ListFields& line) const;
};

/// Throws InputError if the text starts with no list of points, or with one that could be read two ways.
/// `columns` is as in ReadOptions.
ListLayout find_list_layout(std::string_view text, std::string_view columns);

/// Whether a row's label is such as "Total".
bool is_statistics_row(const ListFields& line);

}  // namespace cradle
