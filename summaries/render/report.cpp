#include "summaries/render/report.h"

#include "core/diagnostic_json.h"
#include "core/error.h"
#include "core/text.h"
#include "summaries/render/render.h"

namespace cradle {

namespace {

const Message<Text> kUnknownFormat{"unknown-format", "{} is not a format.",
                                   "Use text, json, csv, html or pdf."};
const Message<Text> kUnknownPaper{"unknown-paper", "{} is not a paper size.", "Use a4 or letter."};
const Message<Diagnostic> kLabelledWarning{"labelled-warning", "Warning: {}"};

void choose_reading(const Wording& wording, std::string& text) {
  text = read_in(wording.fine_unit, std::move(text));
}

void choose_reading(const Wording& wording, Table& table) {
  choose_reading(wording, table.title);
  for (std::string& cell : table.heading) choose_reading(wording, cell);
  for (Row& row : table.rows) {
    for (std::string& cell : row) choose_reading(wording, cell);
  }
  for (const auto& [row, sentence] : table.sentences) table.rows.at(row).back() = sentence.worded(wording);
}

void choose_reading(const Wording& wording, Note& note) {
  choose_reading(wording, note.text);
  if (note.sentence) note.text = note.sentence.worded(wording);
}

void choose_reading(const Wording& wording, Figures& row) {
  for (Figure& figure : row.figures) {
    choose_reading(wording, figure.caption);
    for (Label& label : figure.labels) choose_reading(wording, label.text);
  }
}

void choose_reading(const Wording& /*wording*/, Signatures& /*lines*/) {}

}  // namespace

void Table::add_row(Row cells, const Diagnostic& sentence, Units of_job) {
  cells.push_back(sentence.in(of_job).worded());
  if (sentence) sentences[rows.size()] = sentence.in(of_job);
  rows.push_back(std::move(cells));
}

Note note_of(const Diagnostic& sentence, Units of_job, bool alert) {
  return {sentence.in(of_job).worded(), alert, sentence.in(of_job)};
}

void add_notes(std::vector<Block>& blocks, const Diagnostics& sentences, Units of_job, bool alert) {
  for (const Diagnostic& sentence : sentences) {
    if (sentence) blocks.emplace_back(note_of(sentence, of_job, alert));
  }
}

void add_warning_notes(std::vector<Block>& blocks, const Diagnostics& warnings, Units of_job, bool alert) {
  for (const Diagnostic& warning : warnings)
    blocks.emplace_back(note_of(kLabelledWarning(warning), of_job, alert));
}

void set_warnings(Json& data, const Diagnostics& warnings, Units of_job) {
  data.set("warnings", worded(warnings, {.units = of_job}))
      .set("diagnostics", diagnostics_json(warnings, of_job));
}

void set_failures_and_warnings(Json& data, const Diagnostics& failures, const Diagnostics& warnings,
                               Units of_job) {
  Diagnostics all = failures;
  append(all, warnings);
  data.set("failures", worded(failures, {.units = of_job}))
      .set("warnings", worded(warnings, {.units = of_job}))
      .set("diagnostics", diagnostics_json(all, of_job));
}

Page as_read(Wording wording, Page page) {
  wording.is_beside_tables = true;
  for (Block& block : page.blocks) std::visit([&](auto& kind) { choose_reading(wording, kind); }, block);
  return page;
}

Report as_read(Report report) {
  for (std::string& line : report.identity) choose_reading(report.wording, line);
  for (Page& page : report.pages) page = as_read(report.wording, std::move(page));
  return report;
}

Format format_named(std::string_view name) {
  const std::string word = lower_case(trimmed(name));
  if (word == "text") return Format::text;
  if (word == "json") return Format::json;
  if (word == "csv") return Format::csv;
  if (word == "html") return Format::html;
  if (word == "pdf") return Format::pdf;
  throw InputError(kUnknownFormat(in_quotes(name)));
}

Paper paper_named(std::string_view name) {
  const std::string word = lower_case(trimmed(name));
  if (word == "a4") return Paper::a4;
  if (word == "letter") return Paper::letter;
  throw InputError(kUnknownPaper(in_quotes(name)));
}

std::string render(const Report& report, Format format, Paper paper) {
  // The sheet's footer gives the same warning.
  Diagnostics unread;
  return render(report, format, paper, unread);
}

std::string render(const Report& report, Format format, Paper paper, Diagnostics& warnings) {
  if (format == Format::json) return report.data.dump() + "\n";
  const Report read = as_read(report);
  if (format == Format::csv) return render_csv(read);
  if (format == Format::html) return render_html(read, paper);
  if (format == Format::pdf) return render_pdf(read, paper, warnings);
  return render_text(read);
}

}  // namespace cradle
