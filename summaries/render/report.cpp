#include "summaries/render/report.h"

#include <fmt/core.h>

#include "core/error.h"
#include "core/text.h"
#include "summaries/render/render.h"

namespace cradle {

namespace {

void choose_reading(FineUnit unit, Table& table) {
  table.title = read_in(unit, std::move(table.title));
  for (std::string& cell : table.heading) cell = read_in(unit, std::move(cell));
  for (Row& row : table.rows) {
    for (std::string& cell : row) cell = prose_in(unit, std::move(cell));
  }
}

void choose_reading(FineUnit unit, Note& note) { note.text = prose_in(unit, std::move(note.text)); }

void choose_reading(FineUnit unit, Figures& row) {
  for (Figure& figure : row.figures) {
    figure.caption = read_in(unit, std::move(figure.caption));
    for (Label& label : figure.labels) label.text = read_in(unit, std::move(label.text));
  }
}

void choose_reading(FineUnit /*unit*/, Signatures& /*lines*/) {}

}  // namespace

Page read_in(FineUnit unit, Page page) {
  for (Block& block : page.blocks) std::visit([&](auto& kind) { choose_reading(unit, kind); }, block);
  return page;
}

Report as_read(Report report) {
  for (Page& page : report.pages) page = read_in(report.fine_unit, std::move(page));
  return report;
}

Format format_named(std::string_view name) {
  const std::string word = lower_case(trimmed(name));
  if (word == "text") return Format::text;
  if (word == "json") return Format::json;
  if (word == "csv") return Format::csv;
  if (word == "html") return Format::html;
  if (word == "pdf") return Format::pdf;
  throw InputError(fmt::format("{} is not a format. Use text, json, csv, html or pdf.", in_quotes(name)));
}

Paper paper_named(std::string_view name) {
  const std::string word = lower_case(trimmed(name));
  if (word == "a4") return Paper::a4;
  if (word == "letter") return Paper::letter;
  throw InputError(fmt::format("{} is not a paper size. Use a4 or letter.", in_quotes(name)));
}

std::string render(const Report& report, Format format, Paper paper) {
  std::vector<std::string> on_the_sheet_too;
  return render(report, format, paper, on_the_sheet_too);
}

std::string render(const Report& report, Format format, Paper paper, std::vector<std::string>& warnings) {
  if (format == Format::json) return report.data.dump() + "\n";
  const Report read = as_read(report);
  if (format == Format::csv) return render_csv(read);
  if (format == Format::html) return render_html(read, paper);
  if (format == Format::pdf) return render_pdf(read, paper, warnings);
  return render_text(read);
}

}  // namespace cradle
