#include "blanks/design.h"

#include <algorithm>

#include "core/error.h"

namespace cradle {
namespace {

const Message<Key, double, double, double> kDesignNumberOutOfRange{
    "design-number-out-of-range", "{} is {:g}, and must be from {:g} to {:g}."};
const Message<Key, Length, Length, Length> kDesignLengthOutOfRange{"design-length-out-of-range",
                                                                   "{} is {}, and must be from {} to {}."};
const Message<Key, Angle, Angle, Angle> kDesignAngleOutOfRange{"design-angle-out-of-range",
                                                               "{} is {}, and must be from {} to {}."};
const Message<> kOnlyOneGearDepthGiven{
    "only-one-gear-depth-given", "Only one of the gear's addendum and dedendum is given.",
    "Give both `depth.gear_addendum` and `depth.gear_dedendum`, or neither."};
const Message<> kGearDepthsGivenWithFactors{
    "gear-depths-given-with-factors",
    "The job gives the gear's addendum and dedendum, and also factors that would set them.",
    "Remove `working_depth_factor` and `addendum_factor`, or else the addendum and the dedendum."};
const Message<> kClearanceGivenWithFactor{
    "clearance-given-with-factor", "The job gives both `depth.clearance` and `depth.clearance_factor`.",
    "Keep one."};

// Advice that follows the message about a value that is out of range.
const Message<> kDesignUnitAdvice{
    "design-unit-advice",
    "Check the unit: a bare length is in the job's units, and \"9 in\" carries its own."};
const Message<> kGearTeethAdvice{"gear-teeth-advice", "The gear is the member with more teeth."};
const Message<> kFaceWidthAdvice{
    "face-width-advice",
    "The usual face width is about 0.15 of the gear's pitch diameter. Check the units of both."};
const Message<> kOffsetAdvice{"offset-advice",
                              "The usual offset is up to 0.2 of the gear's pitch diameter. It has no sign: "
                              "`pinion_hand` gives its direction."};
const Message<> kSpiralAngleAdvice{
    "spiral-angle-advice",
    "The spiral angle has no sign: `pinion_hand` gives its direction. A bare angle is in degrees."};
const Message<> kMeanPressureAngleAdvice{"mean-pressure-angle-advice",
                                         "Give the mean of the two flanks' pressure angles, not their sum."};

const auto& range_message_for(double /*value*/) { return kDesignNumberOutOfRange; }
const auto& range_message_for(Length /*value*/) { return kDesignLengthOutOfRange; }
const auto& range_message_for(Angle /*value*/) { return kDesignAngleOutOfRange; }

/// Throws InputError if the value is given and is out of range. `advice` becomes a note to the message.
template <typename Value>
void check_range(const char* key, std::optional<Value> value, Value least, Value most,
                 const Message<>* advice = nullptr) {
  if (!value || (*value >= least * (1 - 1e-12) && *value <= most * (1 + 1e-12))) return;
  const Diagnostic out_of_range = range_message_for(*value)(key, *value, least, most);
  throw InputError(advice != nullptr ? out_of_range.then((*advice)()) : out_of_range, key);
}

void check_depth(const Depth& depth, Length face_width) {
  check_range<double>("depth.working_depth_factor", depth.working_depth_factor, 1, 3);
  check_range<double>("depth.addendum_factor", depth.addendum_factor, 0, 0.7);
  check_range<double>("depth.clearance_factor", depth.clearance_factor, 0.02, 0.4);
  check_range<double>("depth.thickness_factor", depth.thickness_factor, -0.5, 0.8);
  check_range("depth.gear_addendum_angle", depth.gear_addendum_angle, degrees(-5), degrees(15));
  check_range("depth.gear_dedendum_angle", depth.gear_dedendum_angle, degrees(-5), degrees(15));
  check_range("depth.gear_addendum", depth.gear_addendum, mm(0), face_width);
  check_range("depth.gear_dedendum", depth.gear_dedendum, 0.02 * face_width, 2.0 * face_width);
  check_range("depth.clearance", depth.clearance, 0.002 * face_width, 0.3 * face_width);
  if (depth.gear_addendum.has_value() != depth.gear_dedendum.has_value())
    throw InputError(kOnlyOneGearDepthGiven(), "depth");
  if (depth.gear_addendum && (depth.working_depth_factor || depth.addendum_factor))
    throw InputError(kGearDepthsGivenWithFactors(), "depth.gear_addendum");
  if (depth.clearance && depth.clearance_factor)
    throw InputError(kClearanceGivenWithFactor(), "depth.clearance");
}

}  // namespace

Angle mean_pressure_angle(const Design& design) {
  return design.drive_pressure_angle && design.coast_pressure_angle
             ? Angle((*design.drive_pressure_angle + *design.coast_pressure_angle) / 2.0)
             : design.pressure_angle;
}

double thickness_factor(const Design& design) {
  const double ratio = static_cast<double>(design.gear_teeth) / design.pinion_teeth;
  return design.depth.thickness_factor.value_or(
      design.chosen_thickness_factor.value_or(kAxleThicknessFactor * std::min(1.0, (ratio - 1) / 2)));
}

void check_design(const Design& design) {
  const Length diameter = design.gear_pitch_diameter;
  check_range<double>("design.pinion_teeth", design.pinion_teeth, 3, 200);
  check_range<double>("design.gear_teeth", design.gear_teeth, design.pinion_teeth, 300, &kGearTeethAdvice);
  check_range<Length>("design.gear_pitch_diameter", diameter, kLeastGearDiameter, kMostGearDiameter,
                      &kDesignUnitAdvice);
  check_range<Angle>("design.shaft_angle", design.shaft_angle, degrees(10), degrees(170));
  // A narrow shaft angle gives a long cone for its diameter.
  const Length size = std::max(1.0, 60 / in_degrees(design.shaft_angle)) * diameter;
  check_range<Length>("design.gear_face_width", design.gear_face_width, 0.02 * diameter, 0.4 * size,
                      &kFaceWidthAdvice);
  check_range<Length>("design.offset", design.offset, mm(0), 0.4 * diameter, &kOffsetAdvice);
  check_range<Length>("design.cutter_diameter", design.cutter_diameter, 0.25 * diameter, 6.0 * size,
                      &kDesignUnitAdvice);
  check_range<Angle>("design.pinion_spiral_angle", design.pinion_spiral_angle, degrees(0), degrees(70),
                     &kSpiralAngleAdvice);
  check_range("design.drive_pressure_angle", design.drive_pressure_angle, degrees(6), degrees(40));
  check_range("design.coast_pressure_angle", design.coast_pressure_angle, degrees(6), degrees(40));
  check_range<Angle>("design.pressure_angle", mean_pressure_angle(design), degrees(10), degrees(32),
                     &kMeanPressureAngleAdvice);
  check_range("design.backlash", design.backlash, mm(0),
              0.3 * diameter / static_cast<double>(design.gear_teeth), &kDesignUnitAdvice);
  check_range("design.gear_pitch_angle", design.gear_pitch_angle, degrees(3), degrees(89.9));
  check_depth(design.depth, design.gear_face_width);
}

}  // namespace cradle
