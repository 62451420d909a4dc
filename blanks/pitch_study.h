#pragma once

// Compares the ways of placing the pitch point, and shows how the pitch cones move with each value of the
// design.

#include <string_view>
#include <vector>

#include "blanks/pitch_cones.h"

namespace cradle {

/// The change of the pitch cones when one input grows by `step`, which is in millimetres or radians.
struct PitchSensitivity {
  std::string_view input;
  bool is_angle = false;
  double step = 0;
  /// Each field holds the change in that value, not the value itself.
  PitchCone pinion;
  PitchCone gear;
};

/// The result for one way of placing the pitch point: the cones, their residuals and their sensitivities.
struct PitchStudy {
  PitchCones cones;
  /// The spiral angle at which these two cones slide along the tooth, less the design's.
  Angle spiral_angle_residual;
  /// The limit radius less the cutter's radius.
  Length cutter_radius_residual;
  /// From the middle of the gear's face to the pitch point, positive toward the heel.
  Length position_residual;
  std::vector<PitchSensitivity> sensitivities;
};

/// `units` only chooses a round step for each length: 1 mm or 0.1 in, and ten times that for the cutter.
PitchStudy study_pitch_cones(Design design, PitchPoint method, Units units);

}  // namespace cradle
