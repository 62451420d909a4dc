#pragma once

#include "blanks/design.h"

namespace cradle {

/// One member's pitch cone, at the pitch point.
struct PitchCone {
  Angle pitch_angle;
  Angle spiral_angle;
  Length mean_radius;
  Length mean_cone_distance;
  /// Like every apex distance, positive beyond the crossing point.
  Length pitch_apex;
};

struct PitchCones {
  PitchCone pinion;
  PitchCone gear;
  /// How far round the gear's axis the pitch point lies from the direction of the pinion's axis.
  Angle offset_angle;
  /// The pressure angle at which the path of contact would stand still. Both flanks lean by this much.
  Angle limit_pressure_angle;
  /// The lengthwise curvature that goes with it. Equal to the cutter radius unless the pitch angle is given.
  Length limit_radius;
};

/// Two skew cones that touch at the pitch point, with equal normal pitch there and the pinion's spiral
/// angle as designed. One freedom remains. It is fixed by making the limit radius the cutter's, or by a
/// given gear pitch angle. The solution is followed from the bevel cones as the offset grows, so it needs
/// no start and small offsets pass smoothly into them. Throws InputError where it ceases to exist.
PitchCones solve_pitch_cones(const Design& design);

}  // namespace cradle
