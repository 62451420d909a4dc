#pragma once

// Measures runout as a gear tester does, by seating a ball in each slot.

#include <optional>
#include <vector>

#include "scans/measurement/flank_errors.h"

namespace cradle {

/// Where a ball whose centre is at the grid's centre touches one wall of a slot.
struct BallContact {
  FacePlace place;
  /// The flank's normal, in the radial, tangential and axial directions at the ball's centre.
  Vec3 normal;
};
BySide<BallContact> seat_ball(const CutMember& member);

/// The range of the ball's positions over all the slots.
struct Runout {
  /// The runout with the ball kept at one z. For teeth that are merely off centre it is twice the
  /// eccentricity. A nearly flat gear's slots do not narrow radially, so for such a gear this is the same as
  /// `cone`.
  Length radial;
  /// The runout with the ball moving square to the pitch cone, as a gear tester measures it.
  Length cone;
  /// The ball's radial position in the slot after each tooth, less the mean of all the slots.
  std::vector<std::optional<Length>> slots;
};

/// Empty where fewer than two slots were seen.
std::optional<Runout> measure_runout(const CutMember& member, const BySide<BallContact>& ball,
                                     const BySide<FlankErrors>& flanks);

}  // namespace cradle
