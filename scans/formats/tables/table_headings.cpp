#include "scans/formats/tables/table_headings.h"

#include <algorithm>
#include <array>
#include <utility>

#include "core/text.h"
#include "scans/formats/tables/table_line.h"
#include "scans/formats/tables/table_words.h"

namespace cradle {
namespace {

using HeadingCells = std::vector<std::string>;

HeadingCells cells_of_heading(std::string_view line, char separator) {
  ListFields fields;
  fields.split(line.substr(std::min(line.size(), line.find_first_not_of("#/%!*$ "))), separator);
  HeadingCells cells;
  for (std::size_t i = 0; i < fields.count; ++i) cells.push_back(readable_cell(fields[i]));
  return cells;
}

bool is_unit_alone(const HeadingMeaning& meaning) {
  return meaning.understood && !meaning.unit.empty() && !meaning.axis && meaning.role == ValueRole::unstated;
}

bool is_role_alone(const HeadingMeaning& meaning) {
  return meaning.understood && !meaning.axis && meaning.role != ValueRole::unstated;
}

/// Joins each unit to the word before it, so that "X [mm]" is one heading. A leading "Columns:" is dropped.
HeadingCells with_units_joined(const HeadingCells& words) {
  HeadingCells cells;
  for (const std::string& word : words) {
    if (!cells.empty() &&
        (word.starts_with('[') || word.starts_with('(') || is_unit_alone(meaning_of_heading(word)))) {
      cells.back() += " " + word;
    } else if (&word != &words.front() || !word.ends_with(':') || meaning_of_heading(word).axis) {
      cells.push_back(word);
    }
  }
  return cells;
}

/// Joins each role to its axis, so that "Nominal X" (if `role_first`) or "X nominal" is one heading.
HeadingCells with_roles_joined(const HeadingCells& words, bool role_first) {
  HeadingCells cells;
  for (std::size_t i = 0; i < words.size(); ++i) {
    cells.push_back(words[i]);
    if (i + 1 == words.size()) break;
    const HeadingMeaning axis = meaning_of_heading(words[role_first ? i + 1 : i]);
    const HeadingMeaning role = meaning_of_heading(words[role_first ? i : i + 1]);
    const bool is_column_itself =
        role.role == ValueRole::direction && words[role_first ? i : i + 1].size() == 1;
    if (axis.axis && axis.role == ValueRole::unstated && is_role_alone(role) && !is_column_itself)
      cells.back() += " " + words[++i];
  }
  return cells;
}

HeadingCells cells_between_blanks(std::string_view line, std::size_t fields) {
  HeadingCells words = with_units_joined(cells_of_heading(line, ' '));
  if (words.size() == fields) return words;
  // Columns that are lined up have wider gaps than the words of a heading.
  HeadingCells spaced = cells_of_heading(replaced(std::string(line), "  ", "\t"), '\t');
  std::erase(spaced, "");
  if (spaced.size() == fields) return spaced;

  const HeadingCells before = with_roles_joined(words, true);
  const HeadingCells after = with_roles_joined(words, false);
  if ((before.size() == fields) != (after.size() == fields)) return before.size() == fields ? before : after;
  const bool plain = std::ranges::all_of(words, [](const std::string& word) {
    const HeadingMeaning meaning = meaning_of_heading(word);
    return meaning.understood && !is_role_alone(meaning);
  });
  return plain && words.size() < fields ? words : HeadingCells();
}

std::size_t axes_among(const HeadingCells& cells) {
  std::array<bool, 3> named{};
  for (const std::string& cell : cells) {
    if (const std::optional<int> axis = meaning_of_heading(cell).axis) named[*axis] = true;
  }
  return std::ranges::count(named, true);
}

HeadingCells axis_cells(std::string_view line, char separator, std::size_t fields) {
  if (separator != ' ') {
    HeadingCells cells = cells_of_heading(line, separator);
    // Tabs are doubled to line a heading up.
    if (separator == '\t' && cells.size() > fields && cells.size() - std::ranges::count(cells, "") == fields)
      std::erase(cells, "");
    if (axes_among(cells) == 3) return cells;
  }
  for (const char other : {';', '\t', ','}) {
    HeadingCells cells = cells_of_heading(line, other);
    if (cells.size() == fields && axes_among(cells) == 3) return cells;
  }
  HeadingCells cells = cells_between_blanks(line, fields);
  return axes_among(cells) == 3 ? cells : HeadingCells();
}

/// The first column of each x, y and z that stand side by side.
std::vector<std::size_t> triples_among(const HeadingCells& cells) {
  std::vector<std::size_t> starts;
  const auto axis = [&](std::size_t i) { return meaning_of_heading(cells[i]).axis; };
  for (std::size_t i = 0; i + 2 < cells.size(); ++i) {
    if (axis(i) == 0 && axis(i + 1) == 1 && axis(i + 2) == 2) starts.push_back(i);
  }
  return starts;
}

/// Reads a row of units or roles that goes with the row of axes, with each merged cell repeated over its
/// columns. Empty if the line is no such row.
HeadingCells second_row(std::string_view line, const HeadingCells& axes, char separator) {
  HeadingCells cells = cells_of_heading(line, separator);
  const std::vector<std::size_t> triples = triples_among(axes);
  if (separator == ' ' && cells.size() != axes.size()) {
    // Nothing says where the words stand, so there must be one for each x, y, z, or for each axis.
    const HeadingCells words = std::exchange(cells, HeadingCells(axes.size()));
    if (triples.size() > 1 && words.size() == triples.size()) {
      for (std::size_t i = 0; i < triples.size(); ++i) cells[triples[i]] = words[i];
    } else if (words.size() == 3 * triples.size() &&
               std::ranges::count(words, words.empty() ? "" : words[0]) == std::ssize(words)) {
      for (std::size_t i = 0; i < words.size(); ++i) cells[triples[i / 3] + i % 3] = words[i];
    }
  }
  // One word at the line's start is a title, and "Status, Measured" is a remark.
  if (cells.size() < 2 ||
      (cells.size() == 2 && !cells[0].empty() && !meaning_of_heading(cells[0]).understood))
    return {};
  cells.resize(std::max(cells.size(), axes.size()));
  bool says_something = false;
  for (std::size_t i = 0; i < axes.size(); ++i) {
    if (cells[i].empty() || !meaning_of_heading(axes[i]).axis) continue;
    const HeadingMeaning meaning = meaning_of_heading(cells[i]);
    if (meaning.axis || (!meaning.understood && meaning.role == ValueRole::unstated && cells[i] != "-"))
      return {};
    says_something |= is_role_alone(meaning) || is_unit_alone(meaning);
  }
  if (!says_something) return {};
  for (const std::size_t first : triples) {
    const std::span<std::string> three(&cells[first], 3);
    if (std::ranges::count(three, "") == 2) std::ranges::fill(three, three[0] + three[1] + three[2]);
  }
  return cells;
}

void join_row(const HeadingCells& row, bool above, HeadingCells& headings) {
  headings.resize(std::max(headings.size(), row.size()));
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (row[i].empty()) continue;
    const HeadingMeaning meaning = meaning_of_heading(row[i]);
    const bool bracketed = row[i].starts_with('[') || row[i].starts_with('(');
    const std::string cell = is_unit_alone(meaning) && !bracketed ? "[" + row[i] + "]" : row[i];
    headings[i] =
        trimmed(above && !is_unit_alone(meaning) ? cell + " " + headings[i] : headings[i] + " " + cell);
  }
}

/// An axis may be the merged cell, over or under "Nominal" and "Actual".
void repeat_merged_axes(const HeadingCells& row, HeadingCells& axes) {
  if (!triples_among(axes).empty()) return;
  axes.resize(std::max(axes.size(), row.size()));
  std::vector<ValueRole> roles;
  for (std::size_t i = 0; i < row.size(); ++i) {
    const HeadingMeaning meaning = meaning_of_heading(row[i]);
    if (!axes[i].empty()) roles.clear();
    if (i > 0 && axes[i].empty() && is_role_alone(meaning) && std::ranges::count(roles, meaning.role) == 0)
      axes[i] = axes[i - 1];
    roles.push_back(meaning.role);
  }
}

/// Reads headings that do not name x, y and z. Any line of the right width could pass for such headings, so
/// in a comment or a line separated by blanks every word must be known.
HeadingCells headings_without_axes(std::string_view line, char separator, std::size_t fields) {
  HeadingCells cells = cells_of_heading(line, separator);
  if (separator == ' ') cells = with_units_joined(cells);
  ListFields values;
  values.split(line, separator);
  const auto understood = [](const std::string& cell) { return meaning_of_heading(cell).understood; };
  const auto measured = [](const std::string& cell) {
    return meaning_of_heading(cell).role == ValueRole::measured;
  };
  if (separator == ' ' || is_comment_line(line)) {
    if (!std::ranges::all_of(cells, understood) ||
        (std::ranges::count_if(cells, measured) == 1 && is_comment_line(line)))
      return {};
  }
  const bool fits = cells.size() == fields || (separator != ' ' && values.cells == fields);
  return fits && cells.size() > 1 && values.numbers() == 0 ? cells : HeadingCells();
}

}  // namespace

bool is_axis_heading(std::string_view line, char separator) {
  if (line.find_first_of("zZ") == std::string_view::npos) return false;
  ListFields fields;
  fields.split(line, separator);
  return fields.numbers() < 2 && axes_named_in(line).size() == 3;
}

std::vector<std::string> headings_above(std::span<const std::string_view> lines, char separator,
                                        std::size_t fields) {
  constexpr int kMostTries = 5;
  int tries = 0;
  for (std::size_t at = lines.size(); at-- > 0 && tries < kMostTries;) {
    if (!is_axis_heading(lines[at], separator)) continue;
    ++tries;
    HeadingCells axes = axis_cells(lines[at], separator, fields);
    if (axes.empty()) continue;
    const HeadingCells above = at > 0 ? second_row(lines[at - 1], axes, separator) : HeadingCells();
    std::vector<HeadingCells> below;
    for (std::size_t i = at + 1; i < std::min(lines.size(), at + 3); ++i)
      below.push_back(second_row(lines[i], axes, separator));

    repeat_merged_axes(above, axes);
    for (const HeadingCells& row : below) repeat_merged_axes(row, axes);
    join_row(above, true, axes);
    for (const HeadingCells& row : below) join_row(row, false, axes);
    return axes;
  }
  return lines.empty() ? HeadingCells() : headings_without_axes(lines.back(), separator, fields);
}

}  // namespace cradle
