#pragma once

// Splits CSV into cells, with libcsv. Only the lists of scanned points, which may have millions of lines,
// have a splitter of their own.

#include <string>
#include <string_view>
#include <vector>

#include "core/diagnostic.h"

namespace cradle {

struct SpreadsheetRow {
  /// The line on which the row starts, from 1.
  std::size_t line = 0;
  /// The cells are trimmed.
  std::vector<std::string> cells;

  /// Leaves off empty cells at the end, with which a spreadsheet pads a row, down to `least` cells.
  void drop_padding(std::size_t least = 0) {
    while (cells.size() > least && cells.back().empty()) cells.pop_back();
  }
};

struct Spreadsheet {
  std::vector<SpreadsheetRow> rows;
  /// The line of a row that opens a quote and never closes it, or zero. Nothing from there on is in `rows`.
  std::size_t unclosed_line = 0;
};

inline const Message<> kQuoteNeverClosed{"quote-never-closed",
                                         "a cell starts with a quotation mark and does not end with one.",
                                         "Take the mark out, or save the file again from a spreadsheet."};

/// Reads CSV as a spreadsheet saves it. A cell in quotes may hold separators, line ends and doubled quotes,
/// and a quote within a bare cell is an inch mark. Empty rows, and lines that start with "# ", are left out.
Spreadsheet read_spreadsheet(std::string_view text, char separator);

}  // namespace cradle
