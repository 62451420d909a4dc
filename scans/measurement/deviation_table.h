#pragma once

// Reads and judges a table of deviations that a gear measuring machine has worked out itself.

#include <map>
#include <string>
#include <string_view>

#include "scans/measurement/comparison.h"

namespace cradle {

inline constexpr std::size_t kMostDeviationTableBytes = std::size_t{8} << 20U;

/// Deviations on the standard grid, as a measuring machine reports them.
struct DeviationTable {
  /// The grid of each tooth, counted from 1, where tooth 0 is the mean of the teeth. Only the deviations, the
  /// uncertainties and the counts of points are filled in.
  BySide<std::map<int, InspectedGrid>> teeth;
  /// The numbers and headings of the columns that were read, in the same form as `Scan::columns`.
  std::string columns;
  std::size_t values = 0;
};

/// Reads a CSV file headed flank, column, row, deviation_um and perhaps tooth, in any order and among other
/// columns. Throws InputError with the file, the line and the cause.
DeviationTable read_deviation_table(std::string_view bytes, const std::string& name, int teeth);

/// Judges the form. A grid of deviations tells nothing of thickness, pitch or runout.
Comparison compare_deviations(const DeviationTable& table, const GearSet& set, const FlankMap& map,
                              const CompareOptions& options);

}  // namespace cradle
