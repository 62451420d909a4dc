#pragma once

// A sample of a table's rows, from which the meaning of its columns is judged.

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "scans/formats/tables/table_words.h"

namespace cradle {

/// A table's columns of x, y and z, counted from 0.
using ColumnTriple = std::array<std::size_t, 3>;

struct SampledColumn {
  std::string heading;
  HeadingMeaning meaning;
  /// One value for each sampled row. It is NaN where the cell has no number.
  std::vector<double> values;
  /// The first value that is not empty.
  std::string_view example;
  /// Whether most values that are not empty are numbers, and whether some of those are not whole.
  bool numeric = false;
  bool fractional = false;
  double least = 0;
  double greatest = 0;

  [[nodiscard]] double reach() const { return std::max(-least, greatest); }
};

/// Rows from all through a table, and what their values say about its columns.
struct TableSample {
  using Cells = std::vector<std::string_view>;

  TableSample(const std::vector<Cells>& rows, std::size_t width);
  void set_headings(const std::vector<std::string>& headings);

  [[nodiscard]] const SampledColumn& operator[](std::size_t column) const { return columns[column]; }
  /// The diagonal of the box that holds these columns' points.
  [[nodiscard]] double size_of(const ColumnTriple& triple) const;
  /// Whether a column stays as near zero as a deviation does, beside points of this size.
  [[nodiscard]] bool is_slight(std::size_t column, double size) const;
  [[nodiscard]] bool holds_unit_vectors(const ColumnTriple& triple) const;
  /// Whether two columns go together as a nominal coordinate and its measurement do.
  [[nodiscard]] bool follows(std::size_t column, std::size_t other, double size) const;
  /// Whether the values rise from each row to the next.
  [[nodiscard]] bool rises(std::size_t column) const;

  std::vector<SampledColumn> columns;
};

}  // namespace cradle
