#pragma once

#include <optional>
#include <vector>

#include "scans/measurement/flank_errors.h"

namespace cradle {

/// Where a ball whose centre is at the grid's centre touches one wall of a slot.
struct BallContact {
  FacePlace place;
  /// By the radial, tangential and axial directions at the ball's centre.
  Vec3 normal;
};
BySide<BallContact> seat_ball(const CutMember& member);

/// The range of the places of that ball, seated in each slot.
struct Runout {
  /// With the ball kept at one z: twice the eccentricity, for teeth that are merely off centre. A nearly
  /// flat gear's slots do not narrow that way, and it is then the same as `cone`.
  Length radial;
  /// With the ball moving square to the pitch cone, as a gear tester measures it.
  Length cone;
  /// The radial place for the slot after each tooth, about their mean.
  std::vector<std::optional<Length>> slots;
};

/// Empty where fewer than two slots were seen.
std::optional<Runout> measure_runout(const CutMember& member, const BySide<BallContact>& ball,
                                     const BySide<FlankErrors>& flanks);

}  // namespace cradle
