#include "scans/formats/tables/table_sample.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "scans/formats/words.h"

namespace cradle {
namespace {

/// A deviation is taken to be smaller than this share of the part's size.
constexpr double kSlightShare = 0.03;

SampledColumn sampled_column(const std::vector<TableSample::Cells>& rows, std::size_t index) {
  SampledColumn column;
  std::size_t words = 0;
  std::size_t numbers = 0;
  for (const TableSample::Cells& row : rows) {
    const std::string_view cell = index < row.size() ? row[index] : std::string_view();
    const std::optional<double> value = number_in(cell);
    if (column.example.empty()) column.example = cell;
    column.values.push_back(value && std::isfinite(*value) ? *value
                                                           : std::numeric_limits<double>::quiet_NaN());
    column.numeric |= value.has_value();
    words += !value && !is_placeholder(cell) ? 1 : 0;
    if (std::isnan(column.values.back())) continue;
    column.fractional |= *value != std::floor(*value);
    column.least = numbers == 0 ? *value : std::min(column.least, *value);
    column.greatest = numbers++ == 0 ? *value : std::max(column.greatest, *value);
  }
  column.numeric &= numbers >= words;
  column.fractional &= column.numeric;
  return column;
}

}  // namespace

TableSample::TableSample(const std::vector<Cells>& rows, std::size_t width) {
  for (std::size_t i = 0; i < width; ++i) columns.push_back(sampled_column(rows, i));
}

void TableSample::set_headings(const std::vector<std::string>& headings) {
  for (std::size_t i = 0; i < columns.size(); ++i) {
    columns[i].heading = i < headings.size() ? headings[i] : "";
    columns[i].meaning = meaning_of_heading(columns[i].heading);
  }
  // In "Actual X, Y, Z" the word is meant for all three.
  for (std::size_t i = 0; i + 2 < columns.size(); ++i) {
    std::vector<ValueRole> roles;
    bool is_triple = true;
    for (int axis = 0; axis < 3; ++axis) {
      const HeadingMeaning& meaning = columns[i + axis].meaning;
      is_triple &= meaning.axis == axis && (meaning.understood || meaning.role != ValueRole::unstated);
      if (meaning.role != ValueRole::unstated) roles.push_back(meaning.role);
    }
    for (int axis = 0; axis < 3 && is_triple && roles.size() == 1; ++axis)
      columns[i + axis].meaning.role = roles[0];
  }
}

double TableSample::size_of(const ColumnTriple& triple) const {
  const auto spread = [&](int axis) { return columns[triple[axis]].greatest - columns[triple[axis]].least; };
  return std::hypot(spread(0), spread(1), spread(2));
}

bool TableSample::is_slight(std::size_t column, double size) const {
  return columns[column].reach() < kSlightShare * size;
}

bool TableSample::holds_unit_vectors(const ColumnTriple& triple) const {
  std::size_t units = 0;
  std::size_t others = 0;
  for (std::size_t row = 0; row < columns[0].values.size(); ++row) {
    const auto value = [&](int axis) { return columns[triple[axis]].values[row]; };
    const double length = std::sqrt(value(0) * value(0) + value(1) * value(1) + value(2) * value(2));
    if (length > 0) ++(std::abs(length - 1) < 0.02 ? units : others);
  }
  return units > 9 * others;
}

bool TableSample::follows(std::size_t column, std::size_t other, double size) const {
  std::size_t near = 0;
  std::size_t far = 0;
  for (std::size_t row = 0; row < columns[column].values.size(); ++row) {
    const double gap = std::abs(columns[column].values[row] - columns[other].values[row]);
    if (!std::isnan(gap)) ++(gap <= kSlightShare * size ? near : far);
  }
  return near > far;
}

bool TableSample::rises(std::size_t column) const {
  const std::vector<double>& values = columns[column].values;
  return values.size() >= 3 && std::ranges::adjacent_find(values, std::greater_equal()) == values.end();
}

}  // namespace cradle
