#pragma once

// Decides which three columns of a table hold the measured x, y and z.

#include <string>
#include <string_view>

#include "core/diagnostic.h"
#include "scans/formats/tables/table_sample.h"

namespace cradle {

struct ColumnChoice {
  ColumnTriple columns{0, 1, 2};
  /// The phrase and the unit become Scan::columns and Scan::stated_unit.
  std::string phrase;
  std::string unit;
  /// Whether the headings say that the chosen columns were measured.
  bool headed_measured = false;
  Diagnostics warnings;
};

/// The columns that `option` names (see ReadOptions), or else those that hold the measured points: by their
/// headings if they have any, and otherwise by their values. A nominal point taken for a measured one would
/// pass any part, so this throws InputError, showing the columns, wherever the choice is unclear.
ColumnChoice choose_columns(const TableSample& table, std::string_view option);

/// Throws InputError with the cause, the columns and how to choose among them.
[[noreturn]] void refuse_columns(const TableSample& table, const Diagnostic& cause);

}  // namespace cradle
