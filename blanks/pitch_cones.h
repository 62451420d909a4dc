#pragma once

// The pitch cones of a hypoid or spiral bevel pair. Every other dimension of the blank starts from them.

#include "blanks/design.h"

namespace cradle {

/// One member's pitch cone, at the pitch point.
struct PitchCone {
  Angle pitch_angle;
  Angle spiral_angle;
  Length mean_radius;
  Length mean_cone_distance;
  /// Like every apex distance, this is positive beyond the crossing point.
  Length pitch_apex;
};

struct PitchCones {
  PitchCone pinion;
  PitchCone gear;
  /// How far round the gear's axis the pitch point lies from the direction of the pinion's axis.
  Angle offset_angle;
  /// The pressure angle at which the path of contact would stand still. Both flanks lean by this much.
  Angle limit_pressure_angle;
  /// The lengthwise radius of curvature that goes with the limit pressure angle. It equals the cutter's
  /// radius unless the design gives the gear's pitch angle.
  Length limit_radius;
};

/// Finds two skew cones that touch at the pitch point, with equal normal pitch there and the pinion's spiral
/// angle as designed. That leaves one degree of freedom, which is fixed by making the limit radius equal the
/// cutter's radius, or by a given gear pitch angle.
///
/// The method is numerical continuation: the offset grows in stages from the bevel cones, and each stage is
/// solved by Levenberg-Marquardt. So no first guess is needed, and a small offset gives nearly the bevel
/// cones. Throws InputError where the solution ceases to exist.
PitchCones solve_pitch_cones(const Design& design);

}  // namespace cradle
