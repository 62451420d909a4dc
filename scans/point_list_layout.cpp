#include "scans/point_list_layout.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <tuple>
#include <vector>

#include "core/error.h"
#include "core/text.h"
#include "scans/words.h"

namespace cradle {
namespace {

constexpr std::size_t kLayoutBytes = 1 << 20;
constexpr std::size_t kLayoutLines = 500;
constexpr std::size_t kLinesThatShowAHabit = 20;

bool is_whole_number(std::string_view value) {
  return !value.empty() && value.find_first_not_of("0123456789") == std::string_view::npos;
}

/// The layout that most lines have: a separator, a number of values, and the first of three numbers.
std::optional<ListLayout> commonest_layout(const std::vector<std::string_view>& lines) {
  std::map<std::tuple<char, std::size_t, std::size_t>, std::size_t> votes;
  std::optional<ListLayout> best;
  std::size_t most = 0;
  ListFields fields;
  for (const std::string_view line : lines) {
    if (is_comment_line(line)) continue;
    // A comma is tried last, as it may be the decimal mark.
    for (const char separator : {';', '|', '\t', ' ', ','}) {
      fields.split(line, separator);
      std::size_t run = 0;
      std::array<std::size_t, 3> columns{};
      for (std::size_t i = 0; i < fields.count && run < 3; ++i) {
        columns[run] = i;
        if (!fields.values[i].empty()) run = number_in(fields.values[i]) ? run + 1 : 0;
      }
      if (run < 3) continue;
      const std::size_t count = ++votes[{separator, fields.count, columns[0]}];
      // Points come after headings, so a tie goes to the line that starts with its numbers.
      if (count > most || (best && count == most && columns[0] < best->columns[0])) {
        most = count;
        best = {.separator = separator, .fields = fields.count, .columns = columns};
      }
      break;
    }
  }
  return best;
}

/// 0, 1 or 2 for a heading such as "x", "//X", "Y [mm]", "z_mm" or "Position X".
std::optional<std::size_t> axis_headed(std::string_view heading) {
  std::string name = lower_case(heading.substr(0, heading.find_first_of("[(")));
  std::ranges::replace_if(
      name, [](char letter) { return letter < 'a' || letter > 'z'; }, ' ');
  std::optional<std::size_t> axis;
  for (const std::string& word : split(name, ' ')) {
    if (word == "x" || word == "y" || word == "z") axis = word[0] - 'x';
    if (word == "n" || word.starts_with("norm") || word.starts_with("dev")) return std::nullopt;
  }
  return axis;
}

bool take_columns_from_heading(std::string_view line, ListLayout& layout) {
  ListFields fields;
  fields.split(line.substr(std::min(line.size(), line.find_first_not_of("#/ "))), layout.separator);
  if (fields.count != layout.fields) return false;
  std::array<std::size_t, 3> columns{fields.count, fields.count, fields.count};
  for (std::size_t i = fields.count; i-- > 0;) {
    if (const auto axis = axis_headed(fields.values[i])) columns[*axis] = i;
  }
  if (std::ranges::max(columns) == fields.count) return false;
  layout.columns = columns;
  return true;
}

/// With no heading, a column that counts 1, 2, 3 before three more numbers is no coordinate.
void pass_numbering(const std::vector<ListFields>& rows, ListLayout& layout) {
  const std::size_t first = layout.columns[0];
  if (rows.size() < 3 || layout.columns[2] != first + 2 || first + 3 >= layout.fields ||
      layout.fields - first == 6)
    return;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (!is_whole_number(rows[i].values[first]) || !number_in(rows[i].values[first + 3])) return;
    if (i > 0 && number_in(rows[i].values[first]) <= number_in(rows[i - 1].values[first])) return;
  }
  for (std::size_t& column : layout.columns) ++column;
}

void find_decimal_mark(const std::vector<ListFields>& rows, bool headed, ListLayout& layout) {
  bool could_be_split = layout.separator == ',' && layout.fields >= 6 && layout.fields % 2 == 0 && !headed;
  bool has_long_half = false;
  for (const ListFields& row : rows) {
    for (const std::size_t column : layout.columns) {
      const std::size_t mark = row.values[column].find_first_of(".,");
      if (mark != std::string_view::npos && layout.decimal_mark == 0)
        layout.decimal_mark = row.values[column][mark];
    }
    for (std::size_t i = 1; i < row.count; i += 2) could_be_split &= is_whole_number(row.values[i]);
    has_long_half |= row.values[1].size() > 1;
  }
  if (layout.decimal_mark == 0 && could_be_split && has_long_half) {
    throw InputError(
        "commas seem to stand both between the values and as their decimal marks. Export the points with "
        "semicolons or with decimal points; if they are whole numbers, add a heading line.");
  }
}

}  // namespace

void ListFields::split(std::string_view line, char separator) {
  const bool blanks = separator == ' ';
  const char* at = line.data();
  const char* const end = at + line.size();
  for (count = 0; count < kMost; ++at) {
    while (at < end && is_blank(*at) && (blanks || *at != separator)) ++at;
    if (at >= end) break;
    const char* start = at;
    if (*at == '"') at = std::find(at + 1, end, '"');
    while (at < end && (blanks ? !is_blank(*at) : *at != separator)) ++at;
    const char* stop = at;
    while (stop > start && is_blank(stop[-1])) --stop;
    const bool quoted = stop - start >= 2 && *start == '"' && stop[-1] == '"';
    values[count++] = quoted ? trimmed({start + 1, stop - 1}) : std::string_view(start, stop);
    if (at == end) break;
  }
  while (count > 0 && values[count - 1].empty()) --count;
}

std::size_t ListFields::numbers() const {
  return std::count_if(values.begin(), values.begin() + count,
                       [](std::string_view value) { return number_in(value).has_value(); });
}

std::optional<Vec3> ListLayout::point_in(const ListFields& line) const {
  // Where each value has its own separator, a cell after the coordinates may be left empty.
  const bool whole = line.count == fields ||
                     (separator != ' ' && line.count < fields && line.count > std::ranges::max(columns));
  if (!whole) return std::nullopt;
  Vec3 point;
  for (int axis = 0; axis < 3; ++axis) {
    const std::string_view text = line.values[columns[axis]];
    const std::optional<double> value = decimal_mark == 0 ? number_in(text) : number_in(text, decimal_mark);
    if (!value) return std::nullopt;
    point[axis] = *value;
  }
  return point;
}

bool is_comment_line(std::string_view line) {
  const auto first = std::ranges::find_if_not(line, is_blank);
  // A spreadsheet's error stands in the place of a point's first value.
  for (const char* error : {"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"}) {
    if (line.starts_with('#') && line.starts_with(error)) return false;
  }
  return first == line.end() || *first == '#' || *first == '/' || *first == '%' || *first == '!' ||
         *first == '*';
}

std::optional<std::size_t> count_in(const ListFields& line) {
  std::size_t count = 0;
  if (line.count != 1 || !is_whole_number(line.values[0])) return std::nullopt;
  std::from_chars(line.values[0].data(), line.values[0].data() + line.values[0].size(), count);
  return count;
}

std::size_t decimals_in(std::string_view value) {
  const std::size_t mark = value.find_first_of(".,");
  return mark == std::string_view::npos ? 0 : value.size() - mark - 1;
}

ListLayout find_list_layout(std::string_view text) {
  std::vector<std::string_view> lines;
  std::size_t voters = 0;
  for (std::string_view rest = text.substr(0, kLayoutBytes); !rest.empty() && voters < kLayoutLines;) {
    const std::string_view line = take_line(rest);
    if (!trimmed(line).empty()) lines.push_back(line);
    if (!is_comment_line(line)) ++voters;
  }
  const std::optional<ListLayout> commonest = commonest_layout(lines);
  if (!commonest) {
    throw InputError(fmt::format(
        "no points were found: this is not an STL, PLY or G3D file, and no line near its start has x, y and "
        "z as plain numbers. One of them is {}.",
        in_quotes(lines.empty() ? "" : lines[lines.size() / 2])));
  }

  ListLayout layout = *commonest;
  std::vector<ListFields> rows;
  bool headed = false;
  bool started = false;
  ListFields fields;
  for (const std::string_view line : lines) {
    fields.split(line, layout.separator);
    const bool point = !is_comment_line(line) && layout.point_in(fields);
    if (point) rows.push_back(fields);
    if (started) continue;
    // A damaged first point must not pass for a heading.
    started = point || (!is_comment_line(line) && fields.numbers() >= 2 &&
                        (fields.count == layout.fields || fields.numbers() == fields.count));
    layout.first_byte = static_cast<std::size_t>(line.data() - text.data());
    if (started) continue;
    headed |= take_columns_from_heading(line, layout);
    layout.stated_points = count_in(fields).value_or(layout.stated_points);
  }
  if (!started) throw InputError("the columns headed x, y and z hold no numbers.");
  if (!headed) pass_numbering(rows, layout);
  find_decimal_mark(rows, headed, layout);

  if (rows.size() > kLinesThatShowAHabit) {
    const auto decimals = [](const ListFields& row) { return decimals_in(row.values[row.count - 1]); };
    const auto alike = [&](const ListFields& row) { return decimals(row) == decimals(rows.front()); };
    if (std::all_of(rows.begin(), rows.end() - 1, alike)) layout.last_decimals = decimals(rows.front());
  }
  return layout;
}

}  // namespace cradle
