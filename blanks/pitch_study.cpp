#include "blanks/pitch_study.h"

namespace cradle {
namespace {

PitchCone change_between(const PitchCone& before, const PitchCone& after, double factor) {
  return {factor * (after.pitch_angle - before.pitch_angle),
          factor * (after.spiral_angle - before.spiral_angle),
          factor * (after.mean_radius - before.mean_radius),
          factor * (after.mean_cone_distance - before.mean_cone_distance),
          factor * (after.pitch_apex - before.pitch_apex)};
}

/// Works from the cones' own angles and radii, so that it does not rely on the spiral angles that the solver
/// used.
Angle spiral_angle_residual(const Design& design, const PitchCones& cones) {
  const double lead_sine = in_mm(design.offset) * sin(design.shaft_angle) /
                           in_mm(cones.pinion.mean_radius * cos(cones.gear.pitch_angle) +
                                 cones.gear.mean_radius * cos(cones.pinion.pitch_angle));
  if (lead_sine < 1e-6) return {};  // bevel cones roll without sliding, and suit any spiral angle
  const double enlargement = in_mm(cones.pinion.mean_radius) * design.gear_teeth /
                             (in_mm(cones.gear.mean_radius) * design.pinion_teeth);
  return radians(std::atan2(enlargement - std::sqrt(1 - square(lead_sine)), lead_sine)) -
         design.pinion_spiral_angle;
}

}  // namespace

PitchStudy study_pitch_cones(Design design, PitchPoint method, Units units) {
  design.pitch_point = method;
  check_design(design);
  const PitchCones cones = solve_pitch_cones(design);
  const Length mid_face =
      design.gear_pitch_diameter / (2 * sin(cones.gear.pitch_angle)) - design.gear_face_width / 2.0;
  PitchStudy study{cones, spiral_angle_residual(design, cones),
                   cones.limit_radius - design.cutter_diameter / 2.0,
                   cones.gear.mean_cone_distance - mid_face};

  // Each slope is a finite difference between two small steps upward, because an offset cannot go below zero
  // and the classic mean radius jumps there.
  const auto vary = [&]<typename Value>(std::string_view input, Value Design::*value, Value step) {
    constexpr double kShare = 1e-3;
    const auto cones_at = [&](double share) {
      Design moved = design;
      moved.*value += share * step;
      if (in_mm(design.offset) == 0) moved.gear_pitch_angle.reset();
      return solve_pitch_cones(moved);
    };
    const PitchCones before = cones_at(kShare);
    const PitchCones after = cones_at(2 * kShare);
    study.sensitivities.push_back({input, std::is_same_v<Value, Angle>, step.value(),
                                   change_between(before.pinion, after.pinion, 1 / kShare),
                                   change_between(before.gear, after.gear, 1 / kShare)});
  };
  const Length step = units == Units::inch ? inches(0.1) : mm(1);
  vary("offset", &Design::offset, step);
  vary("gear_pitch_diameter", &Design::gear_pitch_diameter, step);
  vary("gear_face_width", &Design::gear_face_width, step);
  vary("cutter_diameter", &Design::cutter_diameter, Length(10.0 * step));
  vary("pinion_spiral_angle", &Design::pinion_spiral_angle, degrees(1));
  vary("shaft_angle", &Design::shaft_angle, degrees(1));
  return study;
}

}  // namespace cradle
