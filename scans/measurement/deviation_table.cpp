#include "scans/measurement/deviation_table.h"

#include <fmt/core.h>

#include <boost/tokenizer.hpp>

#include "core/error.h"
#include "core/reading.h"
#include "core/text.h"

namespace cradle {
namespace {

constexpr double kLargestTabledDeviation = 5000;

std::vector<std::string> table_cells(const std::string& line, char separator) {
  const boost::escaped_list_separator<char> rule("", std::string(1, separator), "\"");
  std::vector<std::string> cells;
  for (const std::string& cell : boost::tokenizer(line, rule)) {
    if (separator != ' ' || !cell.empty()) cells.emplace_back(trimmed(cell));
  }
  return cells;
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
      DeviationRows rows(table_cells(line, separator), separator);
      if (rows.place_of("flank") && rows.place_of("column") && rows.place_of("row")) return rows;
    }
    return std::nullopt;
  }

  [[nodiscard]] std::string columns_used() const {
    if (!place_of("deviationum"))
      throw InputError(
          "no column is headed deviation_um. Give the deviations in micrometres, under that name.");
    std::vector<std::string> numbers;
    std::vector<std::string> headings;
    for (const char* word : {"flank", "tooth", "column", "row", "deviationum"}) {
      const std::optional<std::size_t> place = place_of(word);
      if (!place) continue;
      if (std::ranges::count(words_, word) > 1)
        throw InputError(fmt::format("two columns are headed {}.", in_quotes(headings_[*place])));
      numbers.push_back(std::to_string(*place + 1));
      headings.emplace_back(word == std::string_view("deviationum") ? "deviation_um" : word);
    }
    return fmt::format("{} ({})", joined(numbers, ", "), joined(headings, ", "));
  }

  void read(const std::string& line, int teeth, DeviationTable& table) const {
    std::vector<std::string> cells = table_cells(line, separator_);
    if (std::ranges::all_of(cells, &std::string::empty)) return;
    while (cells.size() > words_.size() && cells.back().empty()) cells.pop_back();
    if (cells.size() != words_.size())
      throw InputError(
          fmt::format("the line has {} values, and the heading {}.", cells.size(), words_.size()));
    const auto cell = [&](const char* word) {
      const std::optional<std::size_t> place = place_of(word);
      return place ? lower_case(cells[*place]) : "";
    };
    const std::string flank = cell("flank");
    if (flank != "concave" && flank != "convex")
      throw InputError(fmt::format("the flank {} is not concave or convex.", in_quotes(flank)));
    const int tooth =
        cell("tooth").empty() || cell("tooth") == "mean" ? 0 : index("tooth", cell("tooth"), teeth);
    const int node = (index("row", cell("row"), kNodeRows) - 1) * kNodeColumns +
                     index("column", cell("column"), kNodeColumns) - 1;
    if (cell("deviationum").empty() || cell("deviationum") == "nan") return;

    DeviationGrid& grid = table.teeth[flank == "concave" ? Side::concave : Side::convex][tooth];
    grid.resize(kNodes);
    if (grid[node].deviation)
      throw InputError("this node was given before. If there are several teeth, add a column headed tooth.");
    grid[node].deviation = micrometres(cell("deviationum"));
    if (!cell("uncertaintyum").empty())
      grid[node].uncertainty = std::max(mm(0), micrometres(cell("uncertaintyum")));
    grid[node].points = 1;
    ++table.values;
  }

 private:
  DeviationRows(std::vector<std::string> headings, char separator)
      : headings_(std::move(headings)), separator_(separator) {
    while (!headings_.empty() && headings_.back().empty()) headings_.pop_back();
    for (const std::string& heading : headings_) words_.push_back(heading_word(heading));
  }

  [[nodiscard]] std::optional<std::size_t> place_of(std::string_view word) const {
    const auto found = std::ranges::find(words_, word);
    return found == words_.end() ? std::nullopt : std::optional<std::size_t>(found - words_.begin());
  }

  static int index(const char* what, const std::string& typed, int most) {
    const double value = typed.empty() ? 0 : read_number(typed);
    if (value >= 1 && value <= most && value == std::floor(value)) return static_cast<int>(value);
    throw InputError(fmt::format("the {} {} is not from 1 to {}.{}", what, in_quotes(typed), most,
                                 what == std::string_view("tooth")
                                     ? ""
                                     : " The grid has 9 columns from the toe and 5 rows from the root."));
  }

  static Length micrometres(const std::string& typed) {
    // No deviation runs to thousands, so a comma is a decimal comma.
    const double value = read_number(replaced(typed, ",", "."));
    if (std::abs(value) <= kLargestTabledDeviation) return mm(value * kMicron);
    throw InputError(fmt::format("{} µm is past the limit of {} µm. Leave the cell empty for no reading.",
                                 in_quotes(typed), kLargestTabledDeviation));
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
    throw InputError(number == 0 ? fmt::format("{}: {}", name, error.what())
                                 : fmt::format("{}:{}: {}", name, number, error.what()));
  }
  if (!rows) {
    throw InputError(name +
                     ": no line is headed flank, column, row and deviation_um. Points with x, y and z are "
                     "given as a scan.");
  }
  if (table.values == 0) throw InputError(name + ": the table holds no deviations.");
  return table;
}

}  // namespace cradle
