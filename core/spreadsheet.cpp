#include "core/spreadsheet.h"

#include <csv.h>

#include <algorithm>
#include <memory>
#include <new>

#include "core/text.h"

namespace cradle {
namespace {

/// What libcsv's callbacks have gathered so far.
struct GatheredRows {
  std::vector<SpreadsheetRow> rows;
  SpreadsheetRow open_row;

  static void end_cell(void* letters, std::size_t size, void* self) {
    static_cast<GatheredRows*>(self)->open_row.cells.emplace_back(
        trimmed({static_cast<char*>(letters), size}));
  }

  static void end_row(int /*line_end*/, void* self) {
    auto& [rows, row] = *static_cast<GatheredRows*>(self);
    if (!std::ranges::all_of(row.cells, &std::string::empty)) rows.push_back(std::move(row));
    row = {};
  }
};

}  // namespace

Spreadsheet read_spreadsheet(std::string_view text, char separator) {
  csv_parser parser{};
  csv_init(&parser, CSV_REPALL_NL);
  const std::unique_ptr<csv_parser, void (*)(csv_parser*)> owner(&parser, csv_free);
  csv_set_delim(&parser, separator);
  csv_set_blk_size(&parser, text.size() + 2);
  GatheredRows gathered;
  std::size_t number = 0;
  // The text goes in a line at a time, so that each row knows where it starts.
  for (std::string& line : split(text, '\n')) {
    ++number;
    if (gathered.open_row.line == 0 && (line == "#" || line.starts_with("# "))) continue;
    if (gathered.open_row.line == 0) gathered.open_row.line = number;
    line += '\n';
    const std::size_t taken = csv_parse(&parser, line.data(), line.size(), GatheredRows::end_cell,
                                        GatheredRows::end_row, &gathered);
    if (taken != line.size()) throw std::bad_alloc();
  }
  return {std::move(gathered.rows), gathered.open_row.line};
}

}  // namespace cradle
