#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace cradle {

struct SpreadsheetRow {
  /// Where it starts, from 1.
  std::size_t line = 0;
  /// Trimmed, with none empty at the end.
  std::vector<std::string> cells;
};

/// CSV as a spreadsheet saves it: a cell in quotes may hold separators, line ends and doubled quotes, and a
/// quote within a bare cell is an inch mark. Empty rows, and lines that start with "# ", are left out. A
/// quote that is never closed stands for itself.
std::vector<SpreadsheetRow> spreadsheet_rows(std::string_view text, char separator);

}  // namespace cradle
