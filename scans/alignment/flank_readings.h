#pragma once

#include <cstdint>
#include <vector>

#include "scans/alignment/second_skin.h"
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

/// Patches are counted row by row.
constexpr FacePlace middle_of_patch(int patch) {
  const int row = patch / kPatchColumns;
  return {(patch % kPatchColumns + 0.5) * 2 / kPatchColumns - 1, (row + 0.5) * 2 / kPatchRows - 1};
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

/// The same for points that stand apart from the smooth form, in micrometres.
struct StraySums {
  std::int64_t count = 0;
  std::int64_t residual = 0;
  std::int64_t squares = 0;

  StraySums& operator+=(const StraySums& other);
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
  /// Points over the face that stand apart from their neighbours, as `cells`.
  std::vector<StraySums> strays;
  /// Each point is taken as true, and none is a stray.
  bool probed = false;
  /// The share of the points that were measured, and not interpolated in a triangle.
  double measured_share = 1;
  std::optional<SecondSkin> second_skin;
};

/// Whether points in the part frame were probed at the nodes of the standard grid, and not scanned.
bool lie_on_nodes(const FlankMap& map, std::span<const Vec3> sample);

/// Reads every point of the scan, on all cores. `sample` is a shuffled sample in the part frame.
BySide<FlankReadings> read_flanks(const FlankMap& map, const PointCloud& points,
                                  const Eigen::Affine3d& part_from_file, const std::vector<Vec3>& sample,
                                  Length tolerance, bool probed, const Progress& progress);

}  // namespace cradle
