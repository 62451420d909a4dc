#pragma once

// Traces the cutter's whole circle, to find where it would strike the body or other teeth.

#include <utility>
#include <vector>

#include "flanks/surface/flank.h"

namespace cradle {

/// Where a member's blades go outside the slot that they cut. The body is turned, so only a blade's place in
/// the axial section matters. Lengths are in millimetres.
class CutterPath {
 public:
  explicit CutterPath(const ToothFace& face) : face_(face) {}

  /// Adds the whole circle of this flank's blades, at their points and a tooth's depth behind those, as the
  /// cradle turns from one roll to the other.
  void add(const Flank& flank, std::pair<double, double> rolls);

  /// The least radius that a blade reaches between two places along the axis. It is infinite if no blade
  /// comes there.
  [[nodiscard]] double least_radius(double from_z, double to_z) const;

  /// A blade's circle crosses the ring of teeth twice. This is its least height above the face cone on the
  /// way back, and is negative where it cuts other teeth there.
  [[nodiscard]] double height_on_way_back() const { return way_back_; }

 private:
  static constexpr std::size_t kRoundSteps = 180;

  ToothFace face_;
  /// The points of one circle after another. Each circle ends with its first point again.
  std::vector<Section> points_;
  double way_back_ = HUGE_VAL;
};

}  // namespace cradle
