#include <algorithm>

#include "core/text.h"
#include "summaries/render/render.h"

namespace cradle {
namespace {

bool reads_as_formula(std::string_view cell, bool past_quotes) {
  cell = trimmed(cell.substr(std::min(cell.find_first_not_of(past_quotes ? " \"" : " "), cell.size())));
  if (cell.empty() || std::string_view("=+-@").find(cell.front()) == std::string_view::npos) return false;
  const bool signed_number = (cell.front() == '-' || cell.front() == '+') &&
                             cell.find_first_not_of("0123456789.", 1) == std::string_view::npos;
  return !signed_number;
}

/// Puts an apostrophe wherever a spreadsheet could start a formula. One that splits at semicolons or tabs
/// ignores this file's quotes, so for it every semicolon, tab and line break starts a new cell.
std::string kept_as_text(std::string_view cell) {
  std::string text = cell.starts_with('\t') || cell.starts_with('\r') ? "'" : "";
  for (std::size_t start = 0; start < cell.size();) {
    const std::size_t end = std::min(cell.find_first_of(";\t\r\n", start), cell.size());
    if (reads_as_formula(cell.substr(start, end - start), start > 0)) text += '\'';
    text += cell.substr(start, end - start + 1);
    start = end + 1;
  }
  return text;
}

}  // namespace

std::string csv_line(const Row& cells) {
  Row fields;
  for (const std::string& cell : cells) {
    const std::string field = kept_as_text(cell);
    const bool needs_quotes = field.find_first_of(",;\t\"\r\n") != std::string::npos;
    fields.push_back(needs_quotes ? "\"" + replaced(field, "\"", "\"\"") + "\"" : field);
  }
  return joined(fields, ",") + "\r\n";
}

std::string marked_for_excel(std::string csv) {
  const bool plain = std::ranges::all_of(csv, [](unsigned char byte) { return byte < 0x80; });
  return plain ? std::move(csv) : "\xEF\xBB\xBF" + csv;
}

std::string render_csv(const Report& report) {
  std::string csv;
  for (const Row& record : report.records) csv += csv_line(record);
  if (!csv.empty()) return csv;

  // Each line has one value, so that tables of any shape make one sheet that can be filtered.
  csv = csv_line({"page", "section", "item", "column", "value"}) +
        csv_line({"", "Job", "Name", "", report.title});
  for (const std::string& line : report.identity) csv += csv_line({"", "Job", "Identity", "", line});
  for (const std::string& stamp : report.stamps) csv += csv_line({"", "Job", "Status", "", stamp});
  for (const Page& page : report.pages) {
    for (const Block& block : page.blocks) {
      if (const auto* note = std::get_if<Note>(&block))
        csv += csv_line({page.title, "Note", "", "", note->text});
      const auto* table = std::get_if<Table>(&block);
      if (table == nullptr) continue;
      std::string section = table->title;
      for (const Row& row : table->rows) {
        if (row.size() == 1) section = row[0];
        for (std::size_t i = 1; i < row.size(); ++i) {
          if (row[i].empty()) continue;
          csv += csv_line(
              {page.title, section, row[0], i < table->heading.size() ? table->heading[i] : "", row[i]});
        }
      }
    }
  }
  return csv;
}

}  // namespace cradle
