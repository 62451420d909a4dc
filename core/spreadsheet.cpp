#include "core/spreadsheet.h"

#include <algorithm>

#include "core/text.h"

namespace cradle {
namespace {

/// Takes one cell off the front of `text`, up to its separator or line end.
std::string take_cell(std::string_view& text, char separator) {
  const std::string ends{separator, '\n'};
  std::string cell;
  const std::size_t start = text.find_first_not_of(' ');
  if (start < text.size() && text[start] == '"') {
    std::size_t close = text.find('"', start + 1);
    while (close != std::string_view::npos && text.substr(close, 2) == "\"\"")
      close = text.find('"', close + 2);
    if (close != std::string_view::npos) {
      cell = replaced(std::string(text.substr(start + 1, close - start - 1)), "\"\"", "\"");
      text.remove_prefix(close + 1);
    }
  }
  const std::size_t end = std::min(text.find_first_of(ends), text.size());
  cell += text.substr(0, end);
  text.remove_prefix(end);
  return std::string(trimmed(cell));
}

}  // namespace

std::vector<SpreadsheetRow> spreadsheet_rows(std::string_view text, char separator) {
  std::vector<SpreadsheetRow> rows;
  for (std::size_t line = 1; !text.empty();) {
    const char* start = text.data();
    SpreadsheetRow row{.line = line};
    if (text.starts_with("# ") || text.starts_with("#\n"))
      text.remove_prefix(std::min(text.find('\n'), text.size()));
    for (bool more = true; more;) {
      row.cells.push_back(take_cell(text, separator));
      more = text.starts_with(separator);
      text.remove_prefix(text.empty() ? 0 : 1);
    }
    line += std::count(start, text.data(), '\n');
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
    if (!row.cells.empty()) rows.push_back(std::move(row));
  }
  return rows;
}

}  // namespace cradle
