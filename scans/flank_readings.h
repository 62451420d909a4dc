#pragma once

#include <cstdint>
#include <vector>

#include "scans/flank_form.h"
#include "scans/parallel.h"
#include "scans/point_cloud.h"

namespace cradle {

/// The face is divided into patches, for the colour map. Four by four of them make the cell of a node of
/// the standard grid.
inline constexpr int kPatchColumns = 40;
inline constexpr int kPatchRows = 20;
inline constexpr int kNodeColumns = GridSize{}.columns;
inline constexpr int kNodeRows = GridSize{}.rows;
inline constexpr int kNodes = kNodeColumns * kNodeRows;

constexpr int node_of_patch(int column, int row) {
  return row / 4 * kNodeColumns + std::clamp((column - 2) / 4, 0, kNodeColumns - 1);
}

/// Sums over points, in whole numbers so that their order cannot change them.
struct ReadingSums {
  /// A millimetre, or one unit of u or v.
  static constexpr float kOne = 1e6F;

  std::int64_t count = 0;
  std::int64_t residual = 0;
  std::int64_t u = 0;
  std::int64_t v = 0;

  [[nodiscard]] float mean(std::int64_t sum) const {
    return static_cast<float>(static_cast<double>(sum) / count / kOne);
  }
  ReadingSums& operator+=(const ReadingSums& other);
};

/// Every point on one flank of every tooth, boiled down. A reading is the point's miss as a turn, times
/// the lever at the grid's centre, so that a tooth that is merely turned reads the same all over.
struct FlankReadings {
  /// From a sample. Residuals are readings less this.
  FlankForm first_form;
  /// The standard deviation of a residual.
  double scatter = 0;
  /// By tooth, then by node.
  std::vector<ReadingSums> cells;
  /// Row by row, over all the teeth. These have no sums of u and v.
  std::vector<ReadingSums> patches;
  /// Of the points used, those within the tolerance of the flank turned to read zero at its centre.
  std::int64_t within_tolerance = 0;
  /// Points over the face that stand apart from their neighbours.
  std::int64_t strays = 0;
};

/// Reads every point of the scan, on all cores. `sample` is a shuffled sample in the part frame.
BySide<FlankReadings> read_flanks(const FlankMap& map, const PointCloud& points,
                                  const Eigen::Affine3d& part_from_file, const std::vector<Vec3>& sample,
                                  Length tolerance, const Progress& progress);

}  // namespace cradle
