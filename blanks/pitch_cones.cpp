#include "blanks/pitch_cones.h"

#include "core/error.h"
#include "core/fitting/least_squares.h"

namespace cradle {
namespace {

const Message<Angle> kCrownOrInternalGear{
    "crown-or-internal-gear",
    "With this ratio and shaft angle the gear's pitch angle is {}. That is a crown or internal gear, which a "
    "face-mill cutter cannot cut.",
    "Try a smaller shaft angle or ratio."};
const Message<Angle> kPitchAngleFixedByTeeth{
    "pitch-angle-fixed-by-teeth", "With no offset, the numbers of teeth fix the gear's pitch angle at {}.",
    "Leave `gear_pitch_angle` out."};
const Message<> kNoPinionConeForPitchAngle{
    "no-pinion-cone-for-pitch-angle",
    "No pinion pitch cone touches a gear cone of this pitch angle at this offset.",
    "Try a smaller `gear_pitch_angle`, or leave it out."};
const Message<> kNoPitchCones{"no-pitch-cones",
                              "No pair of pitch cones has this offset, spiral angle and cutter diameter.",
                              "Try a smaller offset or a larger cutter."};
const Message<Angle, Angle> kGearSpiralAngleNegative{
    "gear-spiral-angle-negative",
    "The gear's spiral angle would be {}, because this offset makes it {} less than the pinion's.",
    "Try a larger `pinion_spiral_angle` or a smaller offset."};

/// Trial cones, from the two pitch angles and the difference of the spiral angles.
struct TrialCones {
  TrialCones(const Design& design, const std::vector<double>& angles)
      : pinion_angle(angles[0]), gear_angle(angles[1]), lead(angles[2]) {
    const double shaft = in_radians(design.shaft_angle);
    const double ratio = static_cast<double>(design.gear_teeth) / design.pinion_teeth;
    const bool classic = design.pitch_point == PitchPoint::classic && in_mm(design.offset) > 0;
    const double sizing_angle =
        classic ? std::atan2(ratio * sin(shaft), 1.2 * (1 + ratio * cos(shaft))) : gear_angle;
    pinion_spiral = in_radians(design.pinion_spiral_angle);
    gear_spiral = pinion_spiral - lead;
    gear_radius = in_mm(design.gear_pitch_diameter - design.gear_face_width * sin(sizing_angle)) / 2;
    pinion_radius = gear_radius / ratio * cos(gear_spiral) / cos(pinion_spiral);
    pinion_cone = pinion_radius / sin(pinion_angle);
    gear_cone = gear_radius / sin(gear_angle);

    const double pinion_back_cone = pinion_cone * tan(pinion_angle);
    const double gear_back_cone = gear_cone * tan(gear_angle);
    limit_angle = std::atan(-tan(pinion_angle) * tan(gear_angle) *
                            (pinion_cone * sin(pinion_spiral) - gear_cone * sin(gear_spiral)) /
                            ((pinion_back_cone + gear_back_cone) * cos(lead)));
    limit_numerator = (tan(pinion_spiral) - tan(gear_spiral)) / cos(limit_angle);
    limit_denominator =
        -tan(limit_angle) * (tan(pinion_spiral) / pinion_back_cone + tan(gear_spiral) / gear_back_cone) +
        1 / (pinion_cone * cos(pinion_spiral)) - 1 / (gear_cone * cos(gear_spiral));
  }

  double pinion_angle, gear_angle, lead;
  double pinion_spiral, gear_spiral;
  double pinion_radius, gear_radius;
  double pinion_cone, gear_cone;
  /// The limit radius is the numerator over the denominator. They are kept apart because both vanish with the
  /// offset.
  double limit_angle, limit_numerator, limit_denominator;
};

/// Solves for the three angles of TrialCones at `share` of the design's offset. A given pitch angle is
/// approached at the same pace.
std::optional<std::vector<double>> cones_at(const Design& design, double share, double bevel_angle,
                                            const std::vector<double>& start) {
  const double shaft = in_radians(design.shaft_angle);
  const Residuals residuals = [&](const std::vector<double>& angles, std::vector<double>& residual) {
    const TrialCones cones(design, angles);
    const double reach =
        cones.pinion_radius * cos(cones.gear_angle) + cones.gear_radius * cos(cones.pinion_angle);
    residual = {
        cos(cones.lead) * cos(cones.pinion_angle) * cos(cones.gear_angle) - cos(shaft) -
            sin(cones.pinion_angle) * sin(cones.gear_angle),
        share * in_mm(design.offset) * sin(shaft) / reach - sin(cones.lead),
        design.gear_pitch_angle
            ? cones.gear_angle - std::lerp(bevel_angle, in_radians(*design.gear_pitch_angle), share)
            : 0.1 * (cones.limit_numerator - in_mm(design.cutter_diameter) / 2 * cones.limit_denominator)};
    return cones.pinion_angle > 0 && cones.gear_angle > 0 && cones.gear_angle < kPi / 2 &&
           std::abs(cones.lead) < kPi / 2;
  };
  const auto fit = fit_least_squares(residuals, start, {.difference = 1e-8});
  if (!fit || fit->sum_of_squares > 1e-24) return std::nullopt;
  return fit->values;
}

std::vector<double> solve_angles(const Design& design) {
  const double shaft = in_radians(design.shaft_angle);
  const double bevel_angle =
      std::atan2(design.gear_teeth * sin(shaft), design.pinion_teeth + design.gear_teeth * cos(shaft));
  if (bevel_angle > kPi / 2 - kMinute)
    throw InputError(kCrownOrInternalGear(radians(bevel_angle)), "design.shaft_angle");
  std::vector<double> angles{shaft - bevel_angle, bevel_angle, 0};
  if (in_mm(design.offset) == 0) {
    if (design.gear_pitch_angle && std::abs(in_radians(*design.gear_pitch_angle) - bevel_angle) > kMinute)
      throw InputError(kPitchAngleFixedByTeeth(radians(bevel_angle)), "design.gear_pitch_angle");
    return angles;
  }
  constexpr int kStages = 4;
  for (int stage = 1; stage <= kStages; ++stage) {
    const auto next = cones_at(design, static_cast<double>(stage) / kStages, bevel_angle, angles);
    if (!next && design.gear_pitch_angle)
      throw InputError(kNoPinionConeForPitchAngle(), "design.gear_pitch_angle");
    if (!next) throw InputError(kNoPitchCones(), "design.offset");
    angles = *next;
  }
  return angles;
}

}  // namespace

PitchCones solve_pitch_cones(const Design& design) {
  const TrialCones cones(design, solve_angles(design));
  if (cones.gear_spiral < 0) {
    throw InputError(kGearSpiralAngleNegative(radians(cones.gear_spiral), radians(cones.lead)),
                     "design.pinion_spiral_angle");
  }
  // The common normal at the pitch point meets both axes, which places the point along each.
  const double skew = in_radians(design.shaft_angle) - kPi / 2;
  const double reach =
      cones.gear_radius + cones.pinion_radius * cos(cones.gear_angle) / cos(cones.pinion_angle);
  const double offset_angle = std::asin(in_mm(design.offset) / reach);
  const double along_gear = cones.pinion_radius * sin(cones.gear_angle) / cos(cones.pinion_angle) -
                            cos(offset_angle) * tan(skew) * reach;
  const double along_pinion = cones.gear_radius * cos(offset_angle) * cos(skew) - along_gear * sin(skew);
  const bool bevel = in_mm(design.offset) == 0;
  const auto cone = [&](double angle, double spiral, double radius, double along) {
    return PitchCone{radians(angle), radians(spiral), mm(radius), mm(radius / sin(angle)),
                     mm(bevel ? 0 : radius / tan(angle) - along)};
  };
  return {cone(cones.pinion_angle, cones.pinion_spiral, cones.pinion_radius, along_pinion),
          cone(cones.gear_angle, cones.gear_spiral, cones.gear_radius, along_gear), radians(offset_angle),
          radians(bevel ? 0 : cones.limit_angle),
          bevel ? design.cutter_diameter / 2.0 : mm(cones.limit_numerator / cones.limit_denominator)};
}

}  // namespace cradle
