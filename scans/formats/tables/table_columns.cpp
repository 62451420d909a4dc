#include "scans/formats/tables/table_columns.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <functional>

#include "core/error.h"
#include "core/text.h"
#include "scans/formats/tables/table_line.h"
#include "scans/formats/words.h"

namespace cradle {
namespace {

const Message<> kTableHasSeveralPointSets{
    "table-has-several-point-sets",
    "the table has more than one set of coordinates, and does not say which one was measured."};
const Message<> kTableColumnsUnclear{"table-columns-unclear",
                                     "it is not clear which columns hold the measured x, y and z."};
const Message<Count> kTableMoreColumns{"table-more-columns", "and {} more"};
const Message<Diagnostic> kTableColumnsListed{"table-columns-listed", "Its columns are {}."};
const Message<Diagnostic, Text> kTableColumnsWithChoices{
    "table-columns-with-choices", "Its columns are {0}.",
    "Name the columns of the measured x, y and z, such as {1}."};
const Message<Diagnostic> kTableColumnsWithoutChoices{
    "table-columns-without-choices", "Its columns are {}.",
    "Export the measured x, y and z. If they are here already, name their columns."};
const Message<Text, Count, Diagnostic> kColumnNumberOutOfRange{
    "column-number-out-of-range", "column {} was asked for, and the table has 1 to {}. Its columns are {}.",
    "Choose among those columns."};
const Message<Text, Diagnostic> kColumnHeadingNotFound{
    "column-heading-not-found",
    "column {} was asked for, and no column has that heading. The table's columns are {}.",
    "Give the columns by number."};
const Message<Text, Diagnostic> kColumnHeadingRepeated{
    "column-heading-repeated",
    "column {} was asked for, and several columns have that heading. The table's columns are {}.",
    "Give the columns by number."};
const Message<Text> kColumnsNotThree{
    "columns-not-three", "the choice of columns needs three numbers or headings, for x, y and z. It has {}.",
    "Give the columns as 5,6,7 or \"X act,Y act,Z act\", for example."};
const Message<Count> kColumnNamedTwice{"column-named-twice", "column {} was asked for more than once.",
                                       "Name three different columns."};
const Message<Count, Text, Text> kColumnUnlikeItsHeading{
    "column-unlike-its-heading",
    "column {} is taken as the measured {}, as was asked, though it is headed {}.",
    "Check the choice of columns."};
const Message<> kTableOnlyNominal{"table-only-nominal",
                                  "the table has nominal points, and no measured ones."};
const Message<Text> kTableLacksMeasuredAxis{"table-lacks-measured-axis",
                                            "no column is headed as the measured {}."};
const Message<Text> kTableMayBeDeviationGrid{
    "table-may-be-deviation-grid", "this grid seems to have deviations, so its x, y and z may be nominal.",
    "Give it as a table of deviations. If x, y and z were measured, give the columns as {0}."};
const Message<> kTableIsDeviations{"table-is-deviations",
                                   "this is a table of deviations, with no x, y and z.",
                                   "Give it as deviations, in place of a scan."};
const Message<Count> kTableNumbersNotPlain{
    "table-numbers-not-plain",
    "the numbers in column {} are not plain: they have a unit or another mark with them."};
const Message<Text> kTableColumnsGuessed{"table-columns-guessed",
                                         "no heading says which columns were measured, and {} were taken.",
                                         "If that is wrong, name the columns."};
const Message<Count> kColumnHasNoNumbers{
    "column-has-no-numbers", "column {}, which should hold measured coordinates, has no plain numbers."};
const Message<> kTableAxesInDifferentUnits{"table-axes-in-different-units",
                                           "x, y and z are headed with different units."};

using ColumnList = std::vector<std::size_t>;

ColumnList columns_where(const TableSample& table, const std::function<bool(const SampledColumn&)>& holds) {
  ColumnList found;
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    if (holds(table[i])) found.push_back(i);
  }
  return found;
}

ColumnTriple triple_at(const ColumnList& list, std::size_t first, std::size_t step = 1) {
  return {list[first], list[first + step], list[first + 2 * step]};
}

std::string numbers_of(const ColumnTriple& triple, std::string_view between) {
  return fmt::format("{1}{0}{2}{0}{3}", between, triple[0] + 1, triple[1] + 1, triple[2] + 1);
}

bool is_among(std::size_t column, const ColumnTriple& triple) {
  return std::ranges::count(triple, column) > 0;
}

/// Lists each column's number, heading and first value.
Diagnostic shown_columns(const TableSample& table) {
  constexpr std::size_t kShown = 24;
  std::vector<Argument> shown;
  for (std::size_t i = 0; i < std::min(kShown, table.columns.size()); ++i) {
    const std::string example = in_quotes(readable_cell(table[i].example));
    shown.emplace_back(
        fmt::format("{}{} ({})", i + 1, table[i].heading.empty() ? "" : " " + in_quotes(table[i].heading),
                    table[i].example.empty() ? "empty" : example.substr(1, example.size() - 2)));
  }
  if (table.columns.size() > kShown) shown.emplace_back(kTableMoreColumns(table.columns.size() - kShown));
  return listed(shown, ", ");
}

/// The columns of numbers that could be coordinates: not normals, and not ruled out by their headings.
ColumnList possible_coordinates(const TableSample& table) {
  ColumnList list = columns_where(table, [](const SampledColumn& one) {
    return one.numeric && may_be_measured(one.meaning.role) && !one.meaning.counts;
  });
  for (std::size_t end = list.size(); end >= 3 && list.size() >= 6; --end) {
    if (!table.holds_unit_vectors(triple_at(list, end - 3))) continue;
    // The first three are the points themselves, unless others could be.
    const auto fractional = [&](std::size_t column) { return table[column].fractional; };
    if (end == 3 && std::count_if(list.begin() + 3, list.end(), fractional) < 3) break;
    list.erase(list.begin() + end - 3, list.begin() + end);
    end -= 2;
  }
  return list;
}

/// The sets of three columns that the user is likeliest to mean. A refusal offers them.
std::vector<ColumnTriple> likely_triples(const TableSample& table) {
  ColumnList list = possible_coordinates(table);
  ColumnList fractional = list;
  std::erase_if(fractional, [&](std::size_t column) { return !table[column].fractional; });
  if (fractional.size() >= 3) list = fractional;
  if (list.size() < 3 || list.size() > 9) return {};
  const std::size_t sets = list.size() / 3;
  const bool even = list.size() % 3 == 0;
  const bool by_axis =
      even && sets > 1 && table.follows(list[0], list[1], table.size_of(triple_at(list, 0, sets)));
  std::vector<ColumnTriple> triples;
  for (std::size_t i = 0; i < (even || sets > 1 ? sets : list.size() - 2); ++i)
    triples.push_back(by_axis ? triple_at(list, i, sets) : triple_at(list, sets > 1 ? 3 * i : i));
  return triples;
}

/// Whether other columns repeat x, y and z with small differences, as nominal and measured points do.
bool has_twin(const TableSample& table, const ColumnTriple& triple) {
  ColumnList others = possible_coordinates(table);
  std::erase_if(others, [&](std::size_t column) { return is_among(column, triple); });
  const double size = table.size_of(triple);
  return std::ranges::all_of(triple, [&](std::size_t column) {
    const auto twin =
        std::ranges::find_if(others, [&](std::size_t other) { return table.follows(column, other, size); });
    if (twin == others.end()) return false;
    others.erase(twin);
    return true;
  });
}

/// The other columns whose values are too large to be a deviation, a weight or a colour from 0 to 1.
ColumnList rivals_of(const TableSample& table, const ColumnTriple& triple) {
  ColumnList rivals = possible_coordinates(table);
  std::erase_if(rivals, [&](std::size_t column) {
    return is_among(column, triple) || !table[column].fractional || table[column].reach() <= 1 ||
           table.is_slight(column, table.size_of(triple));
  });
  return rivals;
}

std::string plain_heading(std::string_view heading) {
  std::string plain = lower_case(readable_cell(heading));
  std::erase_if(plain, [](char letter) { return letter == ' ' || letter == '"'; });
  return plain;
}

std::size_t column_named(const TableSample& table, std::string_view name) {
  std::size_t number = 0;
  if (is_whole_number(name)) {
    std::from_chars(name.data(), name.data() + name.size(), number);
    if (number >= 1 && number <= table.columns.size()) return number - 1;
    throw InputError(kColumnNumberOutOfRange(in_quotes(name), table.columns.size(), shown_columns(table)));
  }
  const std::string wanted = plain_heading(name);
  ColumnList found =
      columns_where(table, [&](const SampledColumn& one) { return plain_heading(one.heading) == wanted; });
  if (found.empty()) {  // the unit may be left off
    found = columns_where(table, [&](const SampledColumn& one) {
      return plain_heading(one.heading.substr(0, one.heading.find_last_of("[("))) == wanted;
    });
  }
  if (found.size() == 1) return found[0];
  const auto& message = found.empty() ? kColumnHeadingNotFound : kColumnHeadingRepeated;
  throw InputError(message(in_quotes(name), shown_columns(table)));
}

ColumnTriple columns_by_option(const TableSample& table, std::string_view option, ColumnChoice& choice) {
  ListFields names;
  for (const char separator : {',', ';', ' '}) {
    names.split(option, separator);
    if (names.cells > 1) break;
  }
  if (names.cells != 3 || names.count != 3 || names[0].empty() || names[1].empty()) {
    throw InputError(kColumnsNotThree(in_quotes(option)));
  }
  const ColumnTriple triple{column_named(table, names[0]), column_named(table, names[1]),
                            column_named(table, names[2])};
  for (int axis = 0; axis < 3; ++axis) {
    if (std::ranges::count(triple, triple[axis]) > 1) throw InputError(kColumnNamedTwice(triple[axis] + 1));
    const SampledColumn& column = table[triple[axis]];
    if (choice.warnings.empty() &&
        (!may_be_measured(column.meaning.role) || column.meaning.axis.value_or(axis) != axis)) {
      choice.warnings.push_back(
          kColumnUnlikeItsHeading(triple[axis] + 1, axis_letter(axis), in_quotes(column.heading)));
    }
  }
  return triple;
}

bool has_role(const TableSample& table, ValueRole role) {
  return std::ranges::any_of(table.columns,
                             [&](const SampledColumn& one) { return one.meaning.role == role; });
}

/// Whether the table looks like Cradle's grid of nominal points, with deviations filled in.
bool lists_grid_deviations(const TableSample& table) {
  const auto headed = [&](std::string_view word) {
    return std::ranges::any_of(table.columns,
                               [&](const SampledColumn& one) { return plain_heading(one.heading) == word; });
  };
  const auto unexplained = [](const SampledColumn& one) {
    return one.numeric && !one.meaning.axis && !one.meaning.counts && may_be_measured(one.meaning.role);
  };
  return (headed("column") || headed("col")) && headed("row") &&
         (has_role(table, ValueRole::deviation) ||
          (headed("flank") && std::ranges::any_of(table.columns, unexplained)));
}

ColumnTriple columns_by_headings(const TableSample& table, ColumnChoice& choice) {
  const auto on_axis = [&](int axis, ValueRole role) {
    return columns_where(table, [&](const SampledColumn& one) {
      return one.meaning.axis == axis && one.meaning.role == role;
    });
  };
  for (int axis = 0; axis < 3; ++axis) choice.headed_measured |= !on_axis(axis, ValueRole::measured).empty();
  ColumnTriple triple{};
  for (int axis = 0; axis < 3; ++axis) {
    ColumnList found = on_axis(axis, choice.headed_measured ? ValueRole::measured : ValueRole::unstated);
    if (found.size() > 1) {
      // Normals may be headed with an axis and a word that is not known.
      const ColumnList possible = possible_coordinates(table);
      std::erase_if(found, [&](std::size_t column) {
        return table[column].numeric && std::ranges::count(possible, column) == 0;
      });
    }
    if (found.size() > 1) refuse_columns(table, kTableHasSeveralPointSets());
    if (found.empty() && !choice.headed_measured && !on_axis(axis, ValueRole::nominal).empty())
      refuse_columns(table, kTableOnlyNominal());
    if (found.empty()) refuse_columns(table, kTableLacksMeasuredAxis(axis_letter(axis)));
    triple[axis] = found[0];
  }
  if (choice.headed_measured) return triple;

  const auto unexplained = [&](std::size_t column) { return table[column].heading.empty(); };
  const auto measured = [](const SampledColumn& one) {
    return one.fractional && one.meaning.role == ValueRole::measured && one.meaning.understood &&
           one.heading.size() > 1;
  };
  if (has_twin(table, triple) || std::ranges::count_if(rivals_of(table, triple), unexplained) >= 2 ||
      columns_where(table, measured).size() >= 3)
    refuse_columns(table, kTableHasSeveralPointSets());
  if (lists_grid_deviations(table)) {
    throw InputError(kTableMayBeDeviationGrid(numbers_of(triple, ",")));
  }
  return triple;
}

/// Chooses the columns where fewer than three have decimals, as with whole micrometres, a raster or a flat
/// section.
ColumnTriple whole_columns_by_values(const TableSample& table, ColumnList list) {
  const auto is_colour = [&](std::size_t column) {
    return !table[column].fractional && table[column].least >= 0 && table[column].greatest <= 255;
  };
  const auto fractional = [&](std::size_t column) { return table[column].fractional; };
  const bool coloured = list.size() == 6 && std::all_of(list.begin() + 3, list.end(), is_colour);
  if (!coloured && !fractional(list[0]) && table.rises(list[0])) list.erase(list.begin());
  const bool starts_as_length = fractional(list[0]) || table[list[0]].least < 0;
  if (list.size() > 3 &&
      ((!coloured && !starts_as_length) || std::any_of(list.begin() + 3, list.end(), fractional)))
    refuse_columns(table, kTableColumnsUnclear());
  if (has_twin(table, triple_at(list, 0)) ||
      (list.size() >= 6 && !std::all_of(list.end() - 3, list.end(), is_colour)))
    refuse_columns(table, kTableHasSeveralPointSets());
  return triple_at(list, 0);
}

/// Whether a column has numbers such as "1.5mm" or "(1.5)". Passing over such a column would shift the
/// coordinates.
bool has_spoilt_numbers(const SampledColumn& column) {
  const std::string_view text = column.example;
  const std::size_t mark = text.find_first_not_of("0123456789", text.find_first_of("0123456789"));
  if (column.numeric || mark >= text.size() - 1 || (text[mark] != '.' && text[mark] != ',')) return false;
  const auto is_letter = [](char letter) { return (letter | ' ') >= 'a' && (letter | ' ') <= 'z'; };
  return is_whole_number(text.substr(mark + 1, 1)) && std::ranges::none_of(text.substr(0, mark), is_letter) &&
         text.find(text[mark], mark + 1) == std::string_view::npos;  // a date has two marks
}

/// Chooses the columns by their values alone. Numbers of points, rows and teeth are whole, and normals have
/// length 1. The first three columns that are neither are taken, unless others could be coordinates too.
ColumnTriple columns_by_values(const TableSample& table, ColumnChoice& choice) {
  const ColumnList list = possible_coordinates(table);
  if (list.size() < 3 && (lists_grid_deviations(table) ||
                          (has_role(table, ValueRole::deviation) && !has_role(table, ValueRole::nominal)))) {
    throw InputError(kTableIsDeviations());
  }
  if (const ColumnList spoilt = columns_where(table, has_spoilt_numbers); !spoilt.empty())
    refuse_columns(table, kTableNumbersNotPlain(spoilt[0] + 1));
  if (list.size() < 3) refuse_columns(table, kTableColumnsUnclear());
  if (list.size() == 3) {
    // A nominal value, its measurement and their difference are three numbers too.
    const double size = table.size_of(triple_at(list, 0));
    if (table[list[2]].fractional && table.follows(list[0], list[1], size) &&
        table.is_slight(list[2], size) && table[list[2]].least < table[list[2]].greatest)
      refuse_columns(table, kTableColumnsUnclear());
    return triple_at(list, 0);
  }

  ColumnList fractional = list;
  std::erase_if(fractional, [&](std::size_t column) { return !table[column].fractional; });
  if (fractional.size() < 3) return whole_columns_by_values(table, list);
  const ColumnTriple triple = triple_at(fractional, 0);
  const double size = table.size_of(triple);
  const ColumnList rivals = rivals_of(table, triple);
  const bool in_pairs = fractional.size() >= 6 && table.follows(triple[0], triple[1], size) &&
                        table.follows(triple[2], fractional[3], size);
  if (rivals.size() >= 2 || in_pairs || has_twin(table, triple))
    refuse_columns(table, kTableHasSeveralPointSets());

  const bool side_by_side = std::ranges::find(list, triple[0])[2] == triple[2];
  const bool has_slight =
      std::ranges::any_of(triple, [&](std::size_t column) { return table.is_slight(column, size); });
  // The first of four could as well be a time or a distance along the path.
  if (!side_by_side || (has_slight && (triple[0] != list[0] || !rivals.empty())) ||
      (!rivals.empty() && table.rises(triple[0])))
    refuse_columns(table, kTableColumnsUnclear());
  const auto slight = [&](std::size_t column) {
    return table.is_slight(column, size) && table[column].least < 0;
  };
  if (!rivals.empty() || std::count_if(fractional.begin() + 3, fractional.end(), slight) >= 3) {
    choice.warnings.push_back(kTableColumnsGuessed(numbers_of(triple, ", ")));
  }
  return triple;
}

ColumnTriple columns_found(const TableSample& table, ColumnChoice& choice) {
  const auto names = [&](int axis) {
    return std::ranges::any_of(table.columns,
                               [&](const SampledColumn& one) { return one.meaning.axis == axis; });
  };
  if (names(0) && names(1) && names(2)) return columns_by_headings(table, choice);
  const ColumnTriple triple = columns_by_values(table, choice);
  // "X, Y, Height" is a point, and "R, A, Z" is not.
  for (int axis = 0; axis < 2; ++axis) {
    if ((names(0) || names(1) || names(2)) && table[triple[axis]].meaning.axis != axis)
      refuse_columns(table, kTableColumnsUnclear());
  }
  return triple;
}

}  // namespace

void refuse_columns(const TableSample& table, const Diagnostic& cause) {
  const Diagnostic shown = shown_columns(table);
  std::vector<std::string> offers;
  for (const ColumnTriple& triple : likely_triples(table)) offers.push_back(numbers_of(triple, ","));
  throw InputError(cause.then(offers.empty() ? kTableColumnsWithoutChoices(shown)
                                             : kTableColumnsWithChoices(shown, joined(offers, " or "))));
}

ColumnChoice choose_columns(const TableSample& table, std::string_view option) {
  ColumnChoice choice;
  choice.columns =
      trimmed(option).empty() ? columns_found(table, choice) : columns_by_option(table, option, choice);
  std::vector<std::string> headings;
  for (const std::size_t index : choice.columns) {
    const SampledColumn& column = table[index];
    if (!column.numeric) {
      throw InputError(kColumnHasNoNumbers(index + 1).then(kTableColumnsListed(shown_columns(table))));
    }
    if (!column.meaning.unit.empty() && !choice.unit.empty() && column.meaning.unit != choice.unit)
      throw InputError(kTableAxesInDifferentUnits().then(kTableColumnsListed(shown_columns(table))));
    if (choice.unit.empty()) choice.unit = column.meaning.unit;
    const std::string quoted = in_quotes(column.heading);
    if (!column.heading.empty()) headings.push_back(quoted.substr(1, quoted.size() - 2));
  }
  choice.phrase = numbers_of(choice.columns, ", ") +
                  (headings.empty() ? fmt::format(" of {} (no headings)", table.columns.size())
                                    : fmt::format(" ({})", joined(headings, ", ")));
  return choice;
}

}  // namespace cradle
