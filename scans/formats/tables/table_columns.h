#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "scans/formats/tables/table_sample.h"

namespace cradle {

struct ColumnChoice {
  ColumnTriple columns{0, 1, 2};
  /// As Scan::columns and Scan::stated_unit.
  std::string phrase;
  std::string unit;
  /// Whether the headings say that these were measured.
  bool headed_measured = false;
  std::vector<std::string> warnings;
};

/// The columns that `option` names (see ReadOptions), or else those that hold the measured points: by their
/// headings if they have any, and otherwise by their values. A nominal point taken for a measured one would
/// pass any part, so this throws InputError, showing the columns, wherever there is doubt.
ColumnChoice choose_columns(const TableSample& table, std::string_view option);

/// Throws InputError with the cause, the columns and how to choose among them.
[[noreturn]] void refuse_columns(const TableSample& table, std::string_view cause);

}  // namespace cradle
