#pragma once

// Finds the bottom of the slot as the blades really cut it, which need not lie on the root cone.

#include <optional>

#include "flanks/surface/flank.h"

namespace cradle {

/// The deepest that a blade cuts at one place along the face.
struct RootPoint {
  Section section;
  /// The angle about the work's axis, in the flank's part frame.
  double angle = 0;
  /// The distance outside the root cone, square to it.
  double height = 0;
  double roll = 0;
  /// The blade's travel across the slot, square to its path, for each radian that the work turns.
  double width_per_angle = 0;
};

/// `point` follows the sharp corner that the blade would have with no edge radius, which is how a root line
/// is specified. `rounded` follows the bottom of the edge radius, where the fillet ends.
enum class BladeTip { point, rounded };

/// Finds the deepest cut at this u, by Newton's method in the roll and the way round the cutter. Empty if the
/// blade does not reach this u.
std::optional<RootPoint> root_point(const Flank& flank, const ToothFace& face, double u,
                                    BladeTip tip = BladeTip::point);

}  // namespace cradle
