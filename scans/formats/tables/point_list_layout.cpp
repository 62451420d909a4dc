#include "scans/formats/tables/point_list_layout.h"

#include <algorithm>
#include <map>
#include <set>

#include "core/error.h"
#include "core/text.h"
#include "scans/formats/formats.h"
#include "scans/formats/tables/table_headings.h"
#include "scans/formats/words.h"

namespace cradle {
namespace {

const Message<Diagnostic, Count> kTableLineTooManyValues{
    "table-line-too-many-values", "{} has more than the limit of {} values. A matrix of heights is not read.",
    "Export the points, with one x, y and z on each line."};
const Message<Diagnostic> kTableHeadingsUnmatched{"table-headings-unmatched",
                                                  "the headings on {}, cannot be matched to the columns."};
const Message<> kTableHasRowPerAxis{"table-has-row-per-axis", "the table gives x, y and z a row each.",
                                    "Export the measured points, with one x, y and z on each line."};
const Message<> kTableIsPolar{"table-is-polar", "the points are polar (POL).",
                              "Export them as x, y and z (CART)."};
const Message<Text> kTableRowsAllNominal{"table-rows-all-nominal",
                                         "every row is marked as nominal, for example by {}."};
const Message<> kTableCommasAmbiguous{
    "table-commas-ambiguous", "commas seem to stand both between the values and as their decimal marks.",
    "Export the points with semicolons or with decimal points. If they are whole numbers, add a heading "
    "line."};
const Message<Text> kScanHasNoPointLines{
    "scan-has-no-point-lines",
    "no points were found: this is not an STL, PLY, OBJ or G3D file, and no line near its start has x, y and "
    "z as plain numbers. One of those lines is {}."};

constexpr std::size_t kLayoutBytes = 1 << 20;
constexpr std::size_t kLayoutLines = 500;
constexpr std::size_t kMostOpeningLines = 5000;
constexpr std::size_t kLinesThatShowAHabit = 20;

using Lines = std::vector<std::string_view>;
using SampledRows = std::vector<TableSample::Cells>;

Lines opening_lines(std::string_view text) {
  Lines lines;
  std::size_t voters = 0;
  for (std::string_view rest = text.substr(0, kLayoutBytes); !rest.empty() && voters < kLayoutLines;) {
    const std::string_view line = take_line(rest);
    if (!trimmed(line).empty()) lines.push_back(line);
    const bool votes = !is_comment_line(line) && line.find_first_of("0123456789") != std::string_view::npos;
    if (votes || lines.size() > kMostOpeningLines) ++voters;
  }
  return lines;
}

/// Samples lines from all through the text, since its start alone may be one flat face, or one tooth.
Lines later_lines(std::string_view text) {
  constexpr std::size_t kPlaces = 16;
  constexpr std::size_t kLinesAtAPlace = 16;
  constexpr std::size_t kBytesAtAPlace = 1 << 14;
  Lines lines;
  const std::size_t step = text.size() / kPlaces;
  for (std::size_t place = 0; place < kPlaces; ++place) {
    std::string_view rest = text.substr(place * step, std::min(step, kBytesAtAPlace));
    take_line(rest);
    for (std::size_t taken = 0; taken < kLinesAtAPlace;) {
      const std::string_view line = take_line(rest);
      if (rest.empty()) break;
      if (line.empty()) continue;
      lines.push_back(line);
      ++taken;
    }
  }
  return lines;
}

bool may_be_marked_name(std::string_view value) {
  return value.starts_with('*') || (value.starts_with('#') && is_whole_number(value.substr(1, 1)));
}

/// Finds the commonest separator and number of values among the lines that have at least three numbers.
std::optional<ListLayout> commonest_layout(std::string_view text, const Lines& lines, bool marked) {
  std::map<std::pair<char, std::size_t>, std::size_t> votes;
  std::optional<ListLayout> best;
  std::size_t most = 0;
  ListFields fields;
  for (const std::string_view line : lines) {
    if (marked ? !may_be_marked_name(line) : is_comment_line(line)) continue;
    // A comma is tried last, as it may be the decimal mark.
    for (const char separator : {';', '|', '\t', ' ', ','}) {
      if (separator != ' ' && line.find(separator) == std::string_view::npos) continue;
      fields.split(line, separator);
      if (fields.numbers() < 3) continue;
      if (fields.overflows && 2 * fields.numbers() > fields.count) {
        throw InputError(kTableLineTooManyValues(line_of(text, line.data()), ListFields::kMost));
      }
      const std::size_t count = ++votes[{separator, fields.count}];
      // Points come after titles, so a tie goes to the line that is all numbers.
      if (count > most ||
          (count == most && fields.numbers() == fields.count && fields.count <= best->fields)) {
        most = count;
        best = {.separator = separator, .fields = fields.count, .most_fields = fields.count};
      }
      break;
    }
  }
  return best;
}

/// Finds the first line that is a row. A damaged row counts too, so that it is not mistaken for a heading.
std::size_t first_row_of(const Lines& lines, const ListLayout& layout, bool marked) {
  constexpr std::size_t kMostRowsAboveHeading = 5;
  std::optional<std::size_t> first;
  std::size_t rows = 0;
  bool headed = false;
  ListFields fields;
  for (std::size_t i = 0; i < lines.size() && rows <= kMostRowsAboveHeading; ++i) {
    const bool comment = is_comment_line(lines[i]);
    if (!headed && is_axis_heading(lines[i], layout.separator)) {
      first.reset();  // rows above the heading, such as "Origin,0,0,0", are not points
      headed = true;
      continue;
    }
    if (comment && !marked) continue;
    fields.split(lines[i], layout.separator);
    const std::size_t numbers = fields.numbers();
    if (numbers < 2 || (fields.count != layout.fields && numbers != fields.count &&
                        !(headed && fields.cells >= layout.fields && layout.separator != ' ')))
      continue;
    first = first.value_or(i);
    if (headed || number_in(fields[0]) || fields[0].find_first_of("0123456789") != std::string_view::npos)
      break;
    ++rows;
  }
  return first.value_or(0);
}

SampledRows rows_among(const Lines& lines, const ListLayout& layout, bool marked) {
  SampledRows rows;
  ListFields fields;
  for (const std::string_view line : lines) {
    if (is_comment_line(line) && !marked) continue;
    fields.split(line, layout.separator);
    const bool fits =
        layout.separator == ' ' ? fields.count == layout.fields : fields.count <= layout.most_fields;
    if (fits && fields.numbers() >= 3 && !is_statistics_row(fields))
      rows.emplace_back(fields.values.begin(), fields.values.begin() + fields.count);
  }
  return rows;
}

/// Takes the headings from rows such as "X 1.5 Y 2.5 Z 3.5". Other rows give none.
std::vector<std::string> headings_within(const SampledRows& rows, std::size_t fields) {
  std::vector<std::string> headings(fields);
  std::set<int> axes;
  for (std::size_t i = 1; i < fields && !rows.empty() && rows[0].size() == fields; ++i) {
    const std::string_view label = rows[0][i - 1];
    const auto alike = [&](const TableSample::Cells& row) { return row.size() > i && row[i - 1] == label; };
    if (number_in(label) || !std::ranges::all_of(rows, alike)) continue;
    // "Nom X 1.5" has two words.
    const bool has_role =
        i >= 2 && !number_in(rows[0][i - 2]) && role_of_label(rows[0][i - 2]) != ValueRole::unstated &&
        std::ranges::all_of(rows,
                            [&](const TableSample::Cells& row) { return row[i - 2] == rows[0][i - 2]; });
    if (!number_in(rows[0][i])) continue;
    headings[i] = (has_role ? readable_cell(rows[0][i - 2]) + " " : "") + readable_cell(label);
    if (const std::optional<int> axis = meaning_of_heading(headings[i]).axis) axes.insert(*axis);
  }
  return axes.size() == 3 ? headings : std::vector<std::string>();
}

/// Whether the columns headed x, y and z look like coordinates. If there are more or fewer headings than
/// values, the headings may be shifted against the columns.
bool headings_match_values(const TableSample& table) {
  const bool has_decimals = std::ranges::any_of(table.columns, &SampledColumn::fractional);
  double size = 0;
  for (const SampledColumn& column : table.columns) {
    if (column.meaning.axis) size = std::max(size, column.greatest - column.least);
  }
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    const SampledColumn& column = table[i];
    if (!column.meaning.axis || !may_be_measured(column.meaning.role) || column.example.empty()) continue;
    if (!column.numeric || (has_decimals && !column.fractional) || table.is_slight(i, size)) return false;
  }
  return true;
}

/// A heading that could not be matched to the columns may still show that a guess would be wrong.
void check_unmatched_heading(std::string_view text, const ListLayout& layout, const TableSample& table) {
  constexpr std::size_t kHeadingLines = 4;
  for (const std::string_view line :
       std::span(layout.preamble).last(std::min(kHeadingLines, layout.preamble.size()))) {
    if (!is_axis_heading(line, layout.separator)) continue;
    // A comment may be prose.
    const std::size_t nominals = words_with_role(line, ValueRole::nominal);
    if (is_comment_line(line) ? nominals < 3 : nominals == 0 && axes_named_in(line) == "xyz") continue;
    refuse_columns(table, kTableHeadingsUnmatched(quoted_line(text, line, readable_cell(line))));
  }
}

/// Reports such as those of PC-DMIS and Calypso give x, y and z a row each.
void refuse_axis_rows(const SampledRows& rows, std::size_t column) {
  constexpr std::size_t kTellingRows = 30;
  const std::size_t count = std::min(kTellingRows, rows.size());
  std::array<std::size_t, 3> axes{};
  for (const TableSample::Cells& row : std::span(rows).first(count)) {
    if (column >= row.size()) continue;
    if (const std::optional<int> axis = meaning_of_heading(row[column]).axis) ++axes[*axis];
  }
  if (6 * std::ranges::min(axes) < count) return;
  throw InputError(kTableHasRowPerAxis());
}

/// Finds a column that marks rows as nominal or measured, and keeps the measured rows.
void find_role_column(SampledRows& rows, bool chosen, ListLayout& layout) {
  const TableSample table(rows, layout.most_fields);
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    if (table[column].numeric || table[column].example.empty()) continue;
    if (table[column].example == "POL") throw InputError(kTableIsPolar());
    if (!chosen) refuse_axis_rows(rows, column);
    const auto role_of = [&](const TableSample::Cells& row) {
      return column < row.size() ? role_of_label(row[column]) : ValueRole::unstated;
    };
    std::map<ValueRole, std::size_t> roles;
    for (const TableSample::Cells& row : rows) ++roles[role_of(row)];
    if (!roles.contains(ValueRole::nominal) && !(roles.contains(ValueRole::measured) && roles.size() > 1))
      continue;
    if (roles.contains(ValueRole::measured) || roles.contains(ValueRole::unstated)) {
      std::erase_if(rows, [&](const TableSample::Cells& row) { return !may_be_measured(role_of(row)); });
      layout.role_column = column;
      return;
    }
    if (chosen) continue;
    refuse_columns(table, kTableRowsAllNominal(in_quotes(readable_cell(table[column].example))));
  }
}

void find_decimal_mark(const SampledRows& rows, ListLayout& layout) {
  for (const TableSample::Cells& row : rows) {
    for (const std::size_t column : layout.choice.columns) {
      const std::size_t mark = column < row.size() && number_in(row[column]) ? row[column].find_first_of(".,")
                                                                             : std::string_view::npos;
      if (mark == std::string_view::npos) continue;
      layout.decimal_mark = row[column][mark];
      return;
    }
  }
}

void refuse_split_numbers(const SampledRows& rows, const ListLayout& layout) {
  if (layout.separator != ',' || layout.fields < 6 || layout.fields % 2 != 0) return;
  bool has_long_half = false;
  for (const TableSample::Cells& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (i % 2 == 1 ? !is_whole_number(row[i]) : row[i].find('.') != std::string_view::npos) return;
    }
    has_long_half |= row[1].size() > 1;
  }
  if (!has_long_half) return;
  throw InputError(kTableCommasAmbiguous());
}

void find_habit_of_decimals(const SampledRows& rows, ListLayout& layout) {
  if (rows.size() <= kLinesThatShowAHabit) return;
  const std::size_t decimals = decimals_in(rows.front().back());
  const auto alike = [&](const TableSample::Cells& row) { return decimals_in(row.back()) == decimals; };
  if (std::all_of(rows.begin(), rows.end() - 1, alike)) layout.last_decimals = decimals;
}

/// Rows with no measurement, or with a marked name, may come before the first that was recognised.
void find_start(std::string_view text, const Lines& lines, std::size_t first, bool headed,
                ListLayout& layout) {
  ListFields fields;
  for (; first > 0; --first) {
    const std::string_view line = lines[first - 1];
    fields.split(line, layout.separator);
    const auto unmeasured = [&](std::size_t column) { return is_placeholder(fields[column]); };
    if (is_comment_line(line)
            ? !layout.is_marked_row(fields)
            : !headed || !layout.fits(fields) || !std::ranges::all_of(layout.choice.columns, unmeasured))
      break;
  }
  layout.first_byte = static_cast<std::size_t>(lines[first].data() - text.data());
  layout.preamble.resize(first);
  for (const std::string_view line : layout.preamble) {
    fields.split(line, layout.separator);
    if (const std::optional<std::size_t> count = fields.lone_count()) {
      layout.stated_points = *count;
      layout.count_line = line;
    }
    if (layout.choice.unit.empty()) layout.choice.unit = unit_stated_by(line);
  }
}

}  // namespace

bool ListLayout::fits(const ListFields& line) const {
  // Where each value has its own separator, cells may be left empty.
  return !line.overflows &&
         (separator == ' ' ? line.count == fields
                           : line.count <= most_fields && line.cells > std::ranges::max(choice.columns));
}

bool ListLayout::is_marked_row(const ListFields& line) const {
  return std::ranges::min(choice.columns) > 0 && may_be_marked_name(line[0]) &&
         (named || line[0].starts_with('*')) && fits(line) && line.numbers() >= 3;
}

bool is_statistics_row(const ListFields& line) {
  for (std::size_t i = 0; i < line.count; ++i) {
    if (!line[i].empty()) return labels_statistic(line[i]);
  }
  return false;
}

ListLayout find_list_layout(std::string_view text, std::string_view columns) {
  const Lines lines = opening_lines(text);
  std::optional<ListLayout> commonest = commonest_layout(text, lines, false);
  const bool marked = !commonest;
  if (marked) commonest = commonest_layout(text, lines, true);
  if (!commonest) {
    throw InputError(kScanHasNoPointLines(in_quotes(lines.empty() ? "" : lines[lines.size() / 2])));
  }
  ListLayout layout = *commonest;
  const std::size_t first = first_row_of(lines, layout, marked);
  layout.preamble.assign(lines.begin(), lines.begin() + first);
  std::vector<std::string> headings = headings_above(layout.preamble, layout.separator, layout.fields);
  if (layout.separator != ' ') layout.most_fields = std::max(layout.fields, headings.size());

  Lines sampled(lines.begin() + first, lines.end());
  std::ranges::copy(later_lines(text.substr(lines.back().data() - text.data())), std::back_inserter(sampled));
  SampledRows rows = rows_among(sampled, layout, marked);
  if (headings.empty()) headings = headings_within(rows, layout.fields);
  const bool chosen = !trimmed(columns).empty();
  const auto says_measured = [](const std::string& heading) {
    const HeadingMeaning meaning = meaning_of_heading(heading);
    return meaning.axis && meaning.role == ValueRole::measured;
  };
  if (std::ranges::none_of(headings, says_measured)) find_role_column(rows, chosen, layout);

  TableSample table(rows, layout.most_fields);
  table.set_headings(headings);
  if (headings.size() != layout.fields && !headings_match_values(table)) table.set_headings(headings = {});
  if (headings.size() < layout.fields) refuse_split_numbers(rows, layout);
  if (headings.empty() && !chosen) check_unmatched_heading(text, layout, table);
  layout.choice = choose_columns(table, columns);
  layout.named = !table[0].numeric;
  find_decimal_mark(rows, layout);
  find_habit_of_decimals(rows, layout);
  find_start(text, lines, first, !headings.empty(), layout);
  return layout;
}

}  // namespace cradle
