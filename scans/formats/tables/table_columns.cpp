#include "scans/formats/tables/table_columns.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <functional>

#include "core/error.h"
#include "core/text.h"
#include "scans/formats/tables/table_line.h"

namespace cradle {
namespace {

using ColumnList = std::vector<std::size_t>;

constexpr std::string_view kSeveralSets =
    "the table has more than one set of coordinates, and does not say which one was measured";
constexpr std::string_view kNoClearSet = "it is not clear which columns hold the measured x, y and z";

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

std::string shown_columns(const TableSample& table) {
  constexpr std::size_t kShown = 24;
  std::vector<std::string> shown;
  for (std::size_t i = 0; i < std::min(kShown, table.columns.size()); ++i) {
    const std::string example = in_quotes(readable_cell(table[i].example));
    shown.push_back(fmt::format("{}{} ({})", i + 1,
                                table[i].heading.empty() ? "" : " " + in_quotes(table[i].heading),
                                table[i].example.empty() ? "empty" : example.substr(1, example.size() - 2)));
  }
  if (table.columns.size() > kShown)
    shown.push_back(fmt::format("and {} more", table.columns.size() - kShown));
  return fmt::format("Its columns are {}.", joined(shown, ", "));
}

/// Columns of numbers, less normals and those whose headings rule them out.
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

/// What a user might mean, for a refusal to offer.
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

/// Other columns that are too large to be a deviation, a weight or a colour from 0 to 1.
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
    throw InputError(fmt::format("--columns names column {}, and the table has 1 to {}. {}", in_quotes(name),
                                 table.columns.size(), shown_columns(table)));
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
  throw InputError(fmt::format("--columns names {}, and {} that heading. {} Give the columns by number.",
                               in_quotes(name), found.empty() ? "no column has" : "several columns have",
                               shown_columns(table)));
}

ColumnTriple columns_by_option(const TableSample& table, std::string_view option, ColumnChoice& choice) {
  ListFields names;
  for (const char separator : {',', ';', ' '}) {
    names.split(option, separator);
    if (names.cells > 1) break;
  }
  if (names.cells != 3 || names.count != 3 || names[0].empty() || names[1].empty()) {
    throw InputError(
        fmt::format("--columns needs three numbers or headings, for x, y and z, such as 5,6,7 or \"X act,Y "
                    "act,Z act\". It has {}.",
                    in_quotes(option)));
  }
  const ColumnTriple triple{column_named(table, names[0]), column_named(table, names[1]),
                            column_named(table, names[2])};
  for (int axis = 0; axis < 3; ++axis) {
    if (std::ranges::count(triple, triple[axis]) > 1)
      throw InputError(fmt::format("--columns names column {} more than once.", triple[axis] + 1));
    const SampledColumn& column = table[triple[axis]];
    if (choice.warnings.empty() &&
        (!may_be_measured(column.meaning.role) || column.meaning.axis.value_or(axis) != axis)) {
      choice.warnings.push_back(
          fmt::format("--columns takes column {} as the measured {}, though it is headed {}.",
                      triple[axis] + 1, "xyz"[axis], in_quotes(column.heading)));
    }
  }
  return triple;
}

bool has_role(const TableSample& table, ValueRole role) {
  return std::ranges::any_of(table.columns,
                             [&](const SampledColumn& one) { return one.meaning.role == role; });
}

/// As the table that `grid` writes, with deviations filled in.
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
    if (found.size() > 1) refuse_columns(table, kSeveralSets);
    if (found.empty() && !choice.headed_measured && !on_axis(axis, ValueRole::nominal).empty())
      refuse_columns(table, "the table has nominal points, and no measured ones");
    if (found.empty())
      refuse_columns(table, fmt::format("no column is headed as the measured {}", "xyz"[axis]));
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
    refuse_columns(table, kSeveralSets);
  if (lists_grid_deviations(table)) {
    throw InputError(
        fmt::format("this grid seems to have deviations, so its x, y and z may be nominal. Give it as "
                    "--deviations; or, if they "
                    "were measured, add --columns {}.",
                    numbers_of(triple, ",")));
  }
  return triple;
}

/// For a table with few decimals: whole micrometres, a raster, a flat section.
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
    refuse_columns(table, kNoClearSet);
  if (has_twin(table, triple_at(list, 0)) ||
      (list.size() >= 6 && !std::all_of(list.end() - 3, list.end(), is_colour)))
    refuse_columns(table, kSeveralSets);
  return triple_at(list, 0);
}

/// Such as "1.5mm" or "(1.5)". Passing over its column would shift the coordinates.
bool has_spoilt_numbers(const SampledColumn& column) {
  const std::string_view text = column.example;
  const std::size_t mark = text.find_first_not_of("0123456789", text.find_first_of("0123456789"));
  if (column.numeric || mark >= text.size() - 1 || (text[mark] != '.' && text[mark] != ',')) return false;
  const auto is_letter = [](char letter) { return (letter | ' ') >= 'a' && (letter | ' ') <= 'z'; };
  return is_whole_number(text.substr(mark + 1, 1)) && std::ranges::none_of(text.substr(0, mark), is_letter) &&
         text.find(text[mark], mark + 1) == std::string_view::npos;  // as a date has
}

/// Numbers of points, rows and teeth are whole, and normals are of length 1. The first three others are
/// taken, if no more could be.
ColumnTriple columns_by_values(const TableSample& table, ColumnChoice& choice) {
  const ColumnList list = possible_coordinates(table);
  if (list.size() < 3 && (lists_grid_deviations(table) ||
                          (has_role(table, ValueRole::deviation) && !has_role(table, ValueRole::nominal)))) {
    throw InputError(
        "this is a table of deviations, with no x, y and z. Give it to compare or correct as --deviations, "
        "in "
        "place of a scan.");
  }
  if (const ColumnList spoilt = columns_where(table, has_spoilt_numbers); !spoilt.empty())
    refuse_columns(table, fmt::format("the numbers in column {} are not plain", spoilt[0] + 1));
  if (list.size() < 3) refuse_columns(table, kNoClearSet);
  if (list.size() == 3) {
    // A nominal value, its measurement and their difference are three numbers too.
    const double size = table.size_of(triple_at(list, 0));
    if (table[list[2]].fractional && table.follows(list[0], list[1], size) &&
        table.is_slight(list[2], size) && table[list[2]].least < table[list[2]].greatest)
      refuse_columns(table, kNoClearSet);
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
  if (rivals.size() >= 2 || in_pairs || has_twin(table, triple)) refuse_columns(table, kSeveralSets);

  const bool side_by_side = std::ranges::find(list, triple[0])[2] == triple[2];
  const bool has_slight =
      std::ranges::any_of(triple, [&](std::size_t column) { return table.is_slight(column, size); });
  // The first of four could as well be a time or a distance along the path.
  if (!side_by_side || (has_slight && (triple[0] != list[0] || !rivals.empty())) ||
      (!rivals.empty() && table.rises(triple[0])))
    refuse_columns(table, kNoClearSet);
  const auto slight = [&](std::size_t column) {
    return table.is_slight(column, size) && table[column].least < 0;
  };
  if (!rivals.empty() || std::count_if(fractional.begin() + 3, fractional.end(), slight) >= 3) {
    choice.warnings.push_back(fmt::format(
        "no heading says which columns were measured, and {} were taken. If that is wrong, give --columns.",
        numbers_of(triple, ", ")));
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
      refuse_columns(table, kNoClearSet);
  }
  return triple;
}

}  // namespace

void refuse_columns(const TableSample& table, std::string_view cause) {
  std::vector<std::string> offers;
  for (const ColumnTriple& triple : likely_triples(table))
    offers.push_back("--columns " + numbers_of(triple, ","));
  throw InputError(fmt::format(
      "{}. {} {}", cause, shown_columns(table),
      offers.empty() ? "Export the measured x, y and z; or, if they are here, name them with --columns."
                     : fmt::format("Name the measured x, y and z, such as {}.", joined(offers, " or "))));
}

ColumnChoice choose_columns(const TableSample& table, std::string_view option) {
  ColumnChoice choice;
  choice.columns =
      trimmed(option).empty() ? columns_found(table, choice) : columns_by_option(table, option, choice);
  std::vector<std::string> headings;
  for (const std::size_t index : choice.columns) {
    const SampledColumn& column = table[index];
    if (!column.numeric) {
      throw InputError(
          fmt::format("column {}, which should hold measured coordinates, has no plain numbers. {}",
                      index + 1, shown_columns(table)));
    }
    if (!column.meaning.unit.empty() && !choice.unit.empty() && column.meaning.unit != choice.unit)
      throw InputError(fmt::format("x, y and z are headed with different units. {}", shown_columns(table)));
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
