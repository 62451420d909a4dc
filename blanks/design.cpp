#include "blanks/design.h"

#include <fmt/core.h>

#include <algorithm>
#include <string>

#include "core/error.h"
#include "core/printing.h"

namespace cradle {
namespace {

std::string shown(double value, Units /*units*/) { return print_decimals(value, 0, 4); }
std::string shown(Length value, Units units) { return print_with_unit(value, units); }
std::string shown(Angle value, Units /*units*/) { return print_angle(value); }

template <typename Value>
void check_range(const std::string& key, std::optional<Value> value, Value least, Value most,
                 std::string_view advice = "") {
  if (!value || (*value >= least * (1 - 1e-12) && *value <= most * (1 + 1e-12))) return;
  const auto wording = [&](Units units) {
    return fmt::format("{} is {}, and must be from {} to {}.{}{}", key, shown(*value, units),
                       shown(least, units), shown(most, units), advice.empty() ? "" : "\n", advice);
  };
  throw InputError(wording, key);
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
  if (depth.gear_addendum.has_value() != depth.gear_dedendum.has_value()) {
    throw InputError("depth needs both gear_addendum and gear_dedendum, or neither.", "depth");
  }
  if (depth.gear_addendum && (depth.working_depth_factor || depth.addendum_factor)) {
    throw InputError(
        "depth gives the gear's addendum and dedendum, and also factors that would set them.\n"
        "Remove working_depth_factor and addendum_factor, or the two depths.",
        "depth.gear_addendum");
  }
  if (depth.clearance && depth.clearance_factor) {
    throw InputError("depth gives both clearance and clearance_factor. Keep one.", "depth.clearance");
  }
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
  constexpr std::string_view kUnits =
      "Check the unit: a bare length is in the job's units, and \"9 in\" carries its own.";
  const Length diameter = design.gear_pitch_diameter;
  check_range<double>("design.pinion_teeth", design.pinion_teeth, 3, 200);
  check_range<double>("design.gear_teeth", design.gear_teeth, design.pinion_teeth, 300,
                      "The gear is the member with more teeth.");
  check_range<Length>("design.gear_pitch_diameter", diameter, mm(20), mm(1500), kUnits);
  check_range<Angle>("design.shaft_angle", design.shaft_angle, degrees(10), degrees(170));
  // A narrow shaft angle gives a long cone for its diameter.
  const Length size = std::max(1.0, 60 / in_degrees(design.shaft_angle)) * diameter;
  check_range<Length>("design.gear_face_width", design.gear_face_width, 0.02 * diameter, 0.4 * size,
                      "About 0.15 of the gear's pitch diameter is usual. Check the units of both.");
  check_range<Length>(
      "design.offset", design.offset, mm(0), 0.4 * diameter,
      "Up to 0.2 of the gear's pitch diameter is usual. It has no sign: pinion_hand gives its direction.");
  check_range<Length>("design.cutter_diameter", design.cutter_diameter, 0.25 * diameter, 6.0 * size, kUnits);
  check_range<Angle>("design.pinion_spiral_angle", design.pinion_spiral_angle, degrees(0), degrees(70),
                     "It has no sign: pinion_hand gives its direction. A bare angle is in degrees.");
  check_range("design.drive_pressure_angle", design.drive_pressure_angle, degrees(6), degrees(40));
  check_range("design.coast_pressure_angle", design.coast_pressure_angle, degrees(6), degrees(40));
  check_range<Angle>("design.pressure_angle", mean_pressure_angle(design), degrees(10), degrees(32),
                     "It is the mean of the two flanks, not their sum.");
  check_range("design.backlash", design.backlash, mm(0),
              0.3 * diameter / static_cast<double>(design.gear_teeth), kUnits);
  check_range("design.gear_pitch_angle", design.gear_pitch_angle, degrees(3), degrees(89.9));
  check_depth(design.depth, design.gear_face_width);
}

}  // namespace cradle
