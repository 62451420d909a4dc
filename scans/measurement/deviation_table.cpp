#include "scans/measurement/deviation_table.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.h"
#include "core/reading.h"
#include "core/spreadsheet.h"
#include "core/text.h"

namespace cradle {
namespace {

const Message<> kDeviationHeadingMissing{"deviation-heading-missing",
                                         "no line is headed flank, column, row and deviation_um.",
                                         "Points with x, y and z are given as a scan."};
const Message<> kDeviationColumnMissing{"deviation-column-missing", "no column is headed deviation_um.",
                                        "Give the deviations in micrometres, under that name."};
const Message<Text> kDeviationHeadingRepeated{"deviation-heading-repeated", "two columns are headed {}."};
const Message<Count, Count> kDeviationLineWrongLength{"deviation-line-wrong-length",
                                                      "the line has {} values, and the heading has {}."};
const Message<Text> kDeviationFlankUnknown{"deviation-flank-unknown",
                                           "the flank {} is not concave or convex."};
const Message<Text, Count> kDeviationToothOutOfRange{"deviation-tooth-out-of-range",
                                                     "the tooth {} is not from 1 to {}."};
const Message<Text, Text, Count, Count, Count> kDeviationNodeOffGrid{
    "deviation-node-off-grid", "the {} {} is not from 1 to {}.",
    "The grid has {3} columns from the toe and {4} rows from the root."};
const Message<> kDeviationNodeRepeated{"deviation-node-repeated", "this node was given before.",
                                       "If there are several teeth, add a column headed tooth."};
const Message<Text, double> kTabledDeviationTooLarge{"tabled-deviation-too-large",
                                                     "{} µm is past the limit of {} µm.",
                                                     "Leave the cell empty for no reading."};
const Message<> kDeviationTableEmpty{"deviation-table-empty", "the table holds no deviations."};

constexpr double kLargestTabledDeviation = 5000;

/// One line of the table. A line is read alone because the heading may follow lines of a report that are not
/// CSV. Empty if the line opens a quote and does not close it.
std::optional<SpreadsheetRow> table_row(const std::string& line, char separator) {
  Spreadsheet sheet = read_spreadsheet(line, separator);
  if (sheet.unclosed_line != 0) return std::nullopt;
  SpreadsheetRow row = sheet.rows.empty() ? SpreadsheetRow() : std::move(sheet.rows.front());
  if (separator == ' ') std::erase(row.cells, "");
  return row;
}

/// "Deviation (µm)" becomes "deviationum".
std::string heading_word(const std::string& heading) {
  std::string word = lower_case(replaced(replaced(heading, "µ", "u"), "μ", "u"));
  std::erase_if(word, [](char letter) { return letter < 'a' || letter > 'z'; });
  return word;
}

class DeviationRows {
 public:
  /// Empty unless the line is the heading.
  static std::optional<DeviationRows> headed_by(const std::string& line) {
    for (const char separator : {'\t', ';', ',', ' '}) {
      SpreadsheetRow heading = table_row(line, separator).value_or(SpreadsheetRow());
      heading.drop_padding();
      DeviationRows rows(std::move(heading.cells), separator);
      if (rows.place_of("flank") && rows.place_of("column") && rows.place_of("row")) return rows;
    }
    return std::nullopt;
  }

  [[nodiscard]] std::string columns_used() const {
    if (!place_of("deviationum")) throw InputError(kDeviationColumnMissing());
    std::vector<std::string> numbers;
    std::vector<std::string> headings;
    for (const char* word : {"flank", "tooth", "column", "row", "deviationum"}) {
      const std::optional<std::size_t> place = place_of(word);
      if (!place) continue;
      if (std::ranges::count(words_, word) > 1)
        throw InputError(kDeviationHeadingRepeated(in_quotes(headings_[*place])));
      numbers.push_back(std::to_string(*place + 1));
      headings.emplace_back(word == std::string_view("deviationum") ? "deviation_um" : word);
    }
    return fmt::format("{} ({})", joined(numbers, ", "), joined(headings, ", "));
  }

  void read(const std::string& line, int teeth, DeviationTable& table) const {
    std::optional<SpreadsheetRow> split_line = table_row(line, separator_);
    if (!split_line) throw InputError(kQuoteNeverClosed());
    const std::vector<std::string>& cells = split_line->cells;
    if (cells.empty()) return;
    split_line->drop_padding(words_.size());
    if (cells.size() != words_.size())
      throw InputError(kDeviationLineWrongLength(std::ssize(cells), std::ssize(words_)));
    const auto cell = [&](const char* word) {
      const std::optional<std::size_t> place = place_of(word);
      return place ? lower_case(cells[*place]) : "";
    };
    const std::string flank = cell("flank");
    if (flank != "concave" && flank != "convex") throw InputError(kDeviationFlankUnknown(in_quotes(flank)));
    const int tooth = tooth_number(cell("tooth"), teeth);
    const int row = grid_number("row", cell("row"), kNodeRows);
    const int node = (row - 1) * kNodeColumns + grid_number("column", cell("column"), kNodeColumns) - 1;
    if (cell("deviationum").empty() || cell("deviationum") == "nan") return;

    InspectedGrid& grid = table.teeth[flank == "concave" ? Side::concave : Side::convex][tooth];
    grid.resize(kNodes);
    if (grid[node].deviation) throw InputError(kDeviationNodeRepeated());
    grid[node].deviation = micrometres(cell("deviationum"));
    if (!cell("uncertaintyum").empty())
      grid[node].uncertainty = std::max(mm(0), micrometres(cell("uncertaintyum")));
    grid[node].points = 1;
    ++table.values;
  }

 private:
  DeviationRows(std::vector<std::string> headings, char separator)
      : headings_(std::move(headings)), separator_(separator) {
    for (const std::string& heading : headings_) words_.push_back(heading_word(heading));
  }

  [[nodiscard]] std::optional<std::size_t> place_of(std::string_view word) const {
    const auto found = std::ranges::find(words_, word);
    return found == words_.end() ? std::nullopt : std::optional<std::size_t>(found - words_.begin());
  }

  /// Empty unless the cell holds a whole number from 1 to `most`.
  static std::optional<int> number_up_to(const std::string& typed, int most) {
    const double value = typed.empty() ? 0 : read_number(typed);
    if (value >= 1 && value <= most && value == std::floor(value)) return static_cast<int>(value);
    return std::nullopt;
  }

  static int tooth_number(const std::string& typed, int teeth) {
    if (typed.empty() || typed == "mean") return 0;
    if (const std::optional<int> tooth = number_up_to(typed, teeth)) return *tooth;
    throw InputError(kDeviationToothOutOfRange(in_quotes(typed), teeth));
  }

  static int grid_number(const char* heading, const std::string& typed, int most) {
    if (const std::optional<int> number = number_up_to(typed, most)) return *number;
    throw InputError(kDeviationNodeOffGrid(heading, in_quotes(typed), most, kNodeColumns, kNodeRows));
  }

  static Length micrometres(const std::string& typed) {
    // No deviation runs to thousands, so a comma is a decimal comma.
    const double value = read_number(replaced(typed, ",", "."));
    if (std::abs(value) <= kLargestTabledDeviation) return mm(value * kMicron);
    throw InputError(kTabledDeviationTooLarge(in_quotes(typed), kLargestTabledDeviation));
  }

  std::vector<std::string> headings_;
  std::vector<std::string> words_;
  char separator_;
};

}  // namespace

DeviationTable read_deviation_table(std::string_view bytes, const std::string& name, int teeth) {
  DeviationTable table;
  std::optional<DeviationRows> rows;
  std::size_t number = 0;
  try {
    for (const std::string& line : split(decode_text(bytes), '\n')) {
      ++number;
      if (trimmed(line).empty() || trimmed(line).starts_with('#')) continue;
      if (rows) {
        rows->read(line, teeth, table);
      } else if ((rows = DeviationRows::headed_by(line))) {
        table.columns = rows->columns_used();
      } else if (number > 100) {
        break;
      }
    }
  } catch (const InputError& error) {
    throw InputError(error.diagnostic().at(number == 0 ? name : fmt::format("{}:{}", name, number)));
  }
  if (!rows) throw InputError(kDeviationHeadingMissing().at(name));
  if (table.values == 0) throw InputError(kDeviationTableEmpty().at(name));
  return table;
}

}  // namespace cradle
