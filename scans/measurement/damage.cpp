#include "scans/measurement/damage.h"

#include "scans/robust.h"

namespace cradle {
namespace {

/// The points of some cells together.
struct CellTally {
  double kept = 0;
  double strays = 0;

  [[nodiscard]] double all() const { return kept + strays; }
  [[nodiscard]] double stray_share() const { return strays / std::max(all(), 1.0); }
};

/// The median over the cells that have any points.
template <typename Value>
double usual_of(const std::vector<CellTally>& tallies, Value value) {
  std::vector<double> values;
  for (const CellTally& tally : tallies) {
    if (tally.all() > 0) values.push_back((tally.*value)());
  }
  return median_of(std::move(values));
}

/// Specks fall on both sides of a surface, and a mark lies on one.
bool lie_to_one_side(const StraySums& strays) {
  return square(static_cast<double>(strays.residual)) > 0.5 * strays.count * strays.squares;
}

}  // namespace

std::vector<std::optional<double>> damaged_cells(const FlankReadings& readings) {
  const std::size_t teeth = readings.cells.size() / kNodes;
  std::vector<CellTally> by_tooth(teeth);
  std::vector<CellTally> by_node(kNodes);
  for (std::size_t cell = 0; cell < readings.cells.size(); ++cell) {
    for (CellTally* tally : {&by_tooth[cell / kNodes], &by_node[cell % kNodes]}) {
      tally->kept += readings.cells[cell].count;
      tally->strays += readings.strays[cell].count;
    }
  }
  const double usual_of_tooth = usual_of(by_tooth, &CellTally::stray_share);
  const double speck_share = usual_of(by_node, &CellTally::stray_share);

  std::vector<std::optional<double>> damage(readings.cells.size());
  for (int node = 0; node < kNodes; ++node) {
    std::vector<CellTally> cells;
    const CellTally& at_node = by_node[node];
    for (std::size_t cell = node; cell < damage.size(); cell += kNodes) {
      cells.push_back({static_cast<double>(readings.cells[cell].count),
                       static_cast<double>(readings.strays[cell].count)});
    }
    // A chamfer leaves strays in the same cell of every tooth.
    const double usual_share = usual_of(cells, &CellTally::stray_share);
    const double usual_points = usual_of(cells, &CellTally::all);
    for (std::size_t tooth = 0; tooth < teeth; ++tooth) {
      const CellTally& cell = cells[tooth];
      const StraySums& strays = readings.strays[tooth * kNodes + node];
      // A thin scan has too few points in one cell to tell, but the whole tooth or the whole node may.
      const bool many = cell.strays >= std::max(7.0, usual_points / 2) ||
                        by_tooth[tooth].strays >= 12 + (0.1 + 3 * usual_of_tooth) * by_tooth[tooth].all() ||
                        at_node.strays >= 20 + 2 * at_node.kept;
      const bool most_of_cell = cell.strays > std::max(2 * cell.kept, 1.0) && many;
      // Specks have several points each, and among thousands of small cells a few will fall in one by chance.
      const double by_chance =
          std::max(4 * usual_share * cell.all(), 10 * std::sqrt(speck_share * cell.all()));
      const bool part_of_cell = cell.strays >= 10 + by_chance;
      if ((most_of_cell || part_of_cell) && lie_to_one_side(strays))
        damage[tooth * kNodes + node] = strays.residual * kMicron / cell.all();
    }
  }
  return damage;
}

}  // namespace cradle
