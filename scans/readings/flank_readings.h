#pragma once

// The pass over every point of a scan. It reduces millions of points to sums over the cells of each flank.

#include <cstdint>
#include <vector>

#include "flanks/surface/deviation_grid.h"
#include "scans/alignment/second_skin.h"
#include "scans/parallel.h"
#include "scans/point_cloud.h"
#include "scans/readings/edge_breaks.h"
#include "scans/readings/surface_record.h"
#include "scans/readings/tip_sweep.h"

namespace cradle {

/// The face is divided into patches, for the colour map. Four by four of them make the cell of a node of
/// the standard grid.
inline constexpr int kPatchColumns = 40;
inline constexpr int kPatchRows = 20;

constexpr int node_of_patch(int column, int row) {
  return row / 4 * kNodeColumns + std::clamp((column - 2) / 4, 0, kNodeColumns - 1);
}

constexpr int patch_column(float u) { return static_cast<int>((u + 1) * (kPatchColumns / 2.0F)); }
constexpr int patch_row(float v) { return static_cast<int>((v + 1) * (kPatchRows / 2.0F)); }

/// The index in `FlankReadings::cells` of a place on a tooth.
constexpr int reading_cell_of(int tooth, float u, float v) {
  return tooth * kNodes + node_of_patch(patch_column(u), patch_row(v));
}

/// The middle of a patch. Patches are counted row by row.
constexpr FacePlace middle_of_patch(int patch) {
  const int row = patch / kPatchColumns;
  return {(patch % kPatchColumns + 0.5) * 2 / kPatchColumns - 1, (row + 0.5) * 2 / kPatchRows - 1};
}

/// Sums over points, in whole numbers so that their order cannot change them.
struct ReadingSums {
  /// The whole number that stands for a millimetre, or for one unit of u or v.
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

/// The sums over every point on one flank of every tooth. A reading is the point's turn from the flank, times
/// the lever at the grid's centre, so a tooth that is merely turned reads the same all over.
struct FlankReadings {
  /// The smooth form as fitted to a sample. A residual is a reading less this form.
  FlankForm first_form;
  /// The standard deviation of a residual.
  double scatter = 0;
  /// There is one cell for each node of each tooth, tooth after tooth.
  std::vector<ReadingSums> cells;
  /// The patches stand row by row, and are summed over all the teeth. They have no sums of u and v.
  std::vector<ReadingSums> patches;
  /// The number of points over the flank, out to its edges but not on a chamfer, and how many of them are
  /// within the tolerance. That is measured from the target, with the flank turned to read zero at its
  /// centre.
  std::int64_t judged = 0;
  std::int64_t within_tolerance = 0;
  /// The number of points that the form leaves out, because they stand apart from their neighbours.
  std::int64_t strays = 0;
  EdgeBreaks edge_breaks;
  /// Empty for probed points.
  SurfaceRecord surface;
  /// The points were probed, so each is taken as true, and none is a stray.
  bool probed = false;
  /// The share of the points that were measured, and not interpolated in a triangle.
  double measured_share = 1;
  std::optional<SecondSkin> second_skin;
};

struct ToothReadings {
  BySide<FlankReadings> flanks;
  /// Each slot as seen from above: its fillets, its root, and whatever bridges it. Empty for probed points,
  /// and if the mate's path is not known.
  SurfaceRecord slots;
  /// Each tooth as seen from above, where a piece that has broken off square shows, and its flanks do not.
  SurfaceRecord tops;
};

/// The limits that are applied while the points are read, since the points are not kept.
struct ReadingRules {
  Length form_tolerance;
  /// The most that a patch may stand above or below its tooth, and the length of that patch's side in
  /// millimetres.
  Length patch_limit;
  double patch_side = 1;
  EdgeBreaks allowed_breaks;
  FlankOffset target;
  bool probed = false;
};

/// Reads every point of the scan, on all cores. `sample` is a shuffled sample in the part frame.
ToothReadings read_every_point(const FlankMap& map, const TipSweep& sweep, const PointCloud& points,
                               const Eigen::Affine3d& part_from_file, const std::vector<Vec3>& sample,
                               const ReadingRules& rules, const Progress& progress);

}  // namespace cradle
