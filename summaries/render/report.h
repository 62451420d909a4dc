#pragma once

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
  /// For a table whose numbers a figure already shows: only text and CSV print it.
  bool stands_for_figure = false;
  /// By row, the diagnostic that the last cell shows. It is worded again when the report is shown.
  std::map<std::size_t, Diagnostic> sentences;

  /// Adds a row of these cells and then the sentence.
  void add_row(Row cells, const Diagnostic& sentence, Units of_job);
};

struct Note {
  std::string text;
  /// Boxed and bold: a verdict or a warning.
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

/// Starts a new sheet of paper, and runs on to more if it must.
struct Page {
  std::string title;
  std::vector<Block> blocks;
};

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
  /// The same result for programs; this is the JSON format.
  Json data;
  /// Where the result is one plain table, its heading and rows; CSV then gives these and not the pages.
  std::vector<Row> records;

  // The rest is not stored, but given when the report is shown.
  /// The service's page for what this is the paper of, as "/jobs/12?revision=3", and the service's address.
  /// With both, every sheet has a QR code.
  std::string link;
  std::string address;
  Wording wording;

  [[nodiscard]] std::string url() const { return link.empty() || address.empty() ? "" : address + link; }
};

/// The page or the report as its reader sees it, with every deviation in one unit and every diagnostic
/// worded. `render` does this itself.
Page as_read(const Wording& wording, Page page);
Report as_read(Report report);

enum class Format { text, json, csv, html, pdf };
enum class Paper { a4, letter };

/// From "text", "json", "csv", "html" or "pdf". Throws InputError for another word.
Format format_named(std::string_view name);
Paper paper_named(std::string_view name);

std::string render(const Report& report, Format format, Paper paper = Paper::a4);
/// The same, and what did not come out right: letters that no installed font has.
std::string render(const Report& report, Format format, Paper paper, std::vector<std::string>& warnings);

/// Excel reads CSV as UTF-8 only after a byte-order mark, which many programs take for part of the first
/// heading. So it is added only where a person is to open the file, and only if the file needs it.
std::string marked_for_excel(std::string csv);

}  // namespace cradle
