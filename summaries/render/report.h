#pragma once

// A Report is a sheet before it has a format: pages of tables, notes and figures, with the same result as
// JSON. Every sheet is built as one, and `render` turns it into text, CSV, HTML or PDF.

#include <map>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "core/diagnostic.h"
#include "core/json.h"
#include "summaries/render/figure.h"
#include "summaries/render/fine_lengths.h"

namespace cradle {

using Row = std::vector<std::string>;

/// The first cell of a row is its label. A row of one cell is a heading within the table.
struct Table {
  std::string title;
  Row heading;
  std::vector<Row> rows;
  /// `settings` has large bold values, to be read at the machine. `prose` has text, set to the left.
  enum class Style { numbers, settings, prose } style = Style::numbers;
  /// Set if a figure already shows these numbers. Then only text and CSV print the table.
  bool stands_for_figure = false;
  /// By row, the diagnostic that the last cell shows. It is worded again when the report is shown.
  std::map<std::size_t, Diagnostic> sentences;

  /// Adds a row of these cells and then the sentence.
  void add_row(Row cells, const Diagnostic& sentence, Units of_job);
};

struct Note {
  std::string text;
  /// An alert, such as a verdict or a warning, is boxed and bold.
  bool alert = false;
  /// The diagnostic that the text shows, if it is one. It is worded again when the report is shown.
  Diagnostic sentence;
};

Note note_of(const Diagnostic& sentence, Units of_job, bool alert = false);

/// Figures side by side, shrunk together if they are wider than the page (about 185 mm).
struct Figures {
  std::vector<Figure> figures;
};

/// A line to write on for each label.
struct Signatures {
  std::vector<std::string> labels;
};

using Block = std::variant<Table, Note, Figures, Signatures>;

/// A page starts a new sheet of paper, and runs on to more sheets if it must.
struct Page {
  std::string title;
  std::vector<Block> blocks;
};

/// Adds a note for each sentence.
void add_notes(std::vector<Block>& blocks, const Diagnostics& sentences, Units of_job, bool alert = false);
/// Adds a note that begins with "Warning:" for each warning.
void add_warning_notes(std::vector<Block>& blocks, const Diagnostics& warnings, Units of_job,
                       bool alert = false);

/// Sets `warnings`, which is a list of sentences, and `diagnostics`, which also has their codes and keys.
void set_warnings(Json& data, const Diagnostics& warnings, Units of_job);
/// Sets `failures` too. The failures come first in `diagnostics`.
void set_failures_and_warnings(Json& data, const Diagnostics& failures, const Diagnostics& warnings,
                               Units of_job);

/// A sheet or report, built once. Every format renders this, so formats cannot disagree.
struct Report {
  /// The job's name, at the head of every page.
  std::string title;
  /// Under the title on every page: part number, customer, job and revision.
  std::vector<std::string> identity;
  /// Shown large on every page: "DRAFT", "NOT VERIFIED - DO NOT CUT".
  std::vector<std::string> stamps;
  /// At the foot of every page.
  std::string footer;
  std::vector<Page> pages;
  /// The result as programs read it, which is what the JSON format prints.
  Json data;
  /// Where the result is one plain table, its heading and rows; CSV then gives these and not the pages.
  std::vector<Row> records;

  // The rest is not stored, but given when the report is shown.
  /// The path of the service's page for this report, such as "/jobs/12?revision=3", and the service's
  /// address. If both are given, every sheet has a QR code.
  std::string link;
  std::string address;
  Wording wording;

  [[nodiscard]] std::string url() const { return link.empty() || address.empty() ? "" : address + link; }
};

/// Returns the page or the report as its reader sees it, with every deviation in one unit and every
/// diagnostic worded. `render` does this itself.
Page as_read(Wording wording, Page page);
Report as_read(Report report);

enum class Format { text, json, csv, html, pdf };
enum class Paper { a4, letter };

/// Reads "text", "json", "csv", "html" or "pdf", and "a4" or "letter". Another word throws InputError.
Format format_named(std::string_view name);
Paper paper_named(std::string_view name);

std::string render(const Report& report, Format format, Paper paper = Paper::a4);
/// Also adds a warning if a PDF has letters that no installed font can draw.
std::string render(const Report& report, Format format, Paper paper, Diagnostics& warnings);

/// Excel reads CSV as UTF-8 only after a byte-order mark, which many programs take for part of the first
/// heading. So it is added only where a person is to open the file, and only if the file needs it.
std::string marked_for_excel(std::string csv);

}  // namespace cradle
