#pragma once

#include <string_view>
#include <vector>

#include "blanks/pitch_cones.h"

namespace cradle {

/// The change of the pitch cones when one input grows by `step`, which is in millimetres or radians.
struct PitchSensitivity {
  std::string_view input;
  bool is_angle = false;
  double step = 0;
  /// Each value is a change.
  PitchCone pinion;
  PitchCone gear;
};

/// One way of placing the pitch point: its cones, what they miss, and how they move.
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

PitchStudy study_pitch_cones(Design design, PitchPoint method, Units units);

}  // namespace cradle
