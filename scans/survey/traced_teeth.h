#pragma once

// Traces and counts the teeth of an unknown part from its surface normals.

#include <array>
#include <optional>

#include "scans/alignment/flank_fit.h"
#include "scans/alignment/turned_axes.h"
#include "scans/survey/side_view.h"

namespace cradle {

/// Teeth as a scan shows them, before anything is known of how they were cut.
struct TracedTeeth {
  /// z runs along the axis toward the back, from no particular place.
  Pose part_from_scan = Pose::Identity();
  SideView view;
  /// The walls of one slot, in the order of growing angle.
  std::array<AngleSurface, 2> walls;
  /// The count is zero if the flanks do not repeat, which means that the scan is of one slot or tooth.
  int teeth = 0;
  /// How well, from 0 to 1, the points keep step with those walls and that pitch.
  double in_step = 0;

  [[nodiscard]] double pitch() const { return 2 * kPi / teeth; }
  /// Sets the count, and moves the second wall by whole pitches into the first one's slot.
  void count(int counted);
};

/// Traces the teeth about this axis from the normals alone. Empty if there is no band of flanks.
///
/// In the axial section, the normals that do not meet the axis crowd into a band, which is the tooth's face.
/// Their slopes there fall into two kinds, and each kind adds up to one flank's surface. What is left of each
/// point's angle then repeats once a tooth, so part of a turn is enough to count them.
std::optional<TracedTeeth> trace_teeth(const SurfaceSample& surface, const AxisLine& axis);

}  // namespace cradle
