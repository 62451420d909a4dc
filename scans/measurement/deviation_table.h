#pragma once

#include <map>
#include <string>
#include <string_view>

#include "scans/measurement/comparison.h"

namespace cradle {

inline constexpr std::size_t kMostDeviationTableBytes = std::size_t{8} << 20U;

/// Deviations on the standard grid, as a measuring machine reports them.
struct DeviationTable {
  /// Only the deviations, the uncertainties and the points are filled in. Tooth 0 is the mean of the teeth.
  BySide<std::map<int, DeviationGrid>> teeth;
  /// Those that were used, as Scan has them.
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
