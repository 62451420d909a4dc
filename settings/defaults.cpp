#include "settings/defaults.h"

#include <algorithm>

#include "core/error.h"

namespace cradle {
namespace {

constexpr Angle kBevelPressureAngle = degrees(20);
constexpr Angle kHypoidPressureAngle = degrees(22.5);

Angle default_pressure_angle(const Request& request) {
  if (request.design.drive_pressure_angle && request.design.coast_pressure_angle)
    return mean_pressure_angle(request.design);
  if (in_mm(request.design.offset) > 0) return kHypoidPressureAngle;
  if (!holds_cutter_place(request)) return kBevelPressureAngle;
  // Blades that a job with settings leaves out have always been a hypoid's.
  const auto blade = [&](Side side) {
    return radians(request.gear.held.value_or(spread_blade_angle(side), in_radians(kHypoidPressureAngle)));
  };
  const bool has_blades = request.gear.held.has(Setting::inside_blade_angle) &&
                          request.gear.held.has(Setting::outside_blade_angle);
  return has_blades && blade(Side::concave) + blade(Side::convex) < kBevelPressureAngle + kHypoidPressureAngle
             ? kBevelPressureAngle
             : kHypoidPressureAngle;
}

/// A bevel drawing that gives depths and no angles has cones that meet at the apex.
bool suggests_standard_taper(const Design& design) {
  const Depth& depth = design.depth;
  return design.pinion_cut != PinionCut::completing && in_mm(design.offset) == 0 && depth.gear_addendum &&
         !depth.gear_addendum_angle && !depth.gear_dedendum_angle;
}

Taper default_taper(const Request& request) {
  const Design& design = request.design;
  if (design.pinion_cut == PinionCut::completing) return Taper::duplex;
  if (!suggests_standard_taper(design)) return Taper::tilted_root;
  if (!holds_cutter_place(request)) return Taper::standard;
  // A generated gear is set at about its root angle, which tells the taper. A Formate gear is not.
  if (design.gear_cut == GearCut::formate || !request.gear.held.has(Setting::machine_root_angle))
    return Taper::tilted_root;
  const auto root_angle_residual = [&](Taper taper) {
    Design tapered = design;
    tapered.depth.taper = taper;
    return std::abs(in_radians(solve_blank(tapered).gear.root_angle -
                               request.gear.held.angle(Setting::machine_root_angle)));
  };
  return root_angle_residual(Taper::standard) < root_angle_residual(Taper::tilted_root) ? Taper::standard
                                                                                        : Taper::tilted_root;
}

GearCut default_gear_cut(const Request& request) {
  const Setup& gear = request.gear.held;
  if (gear.is_generated() || gear.typed_ratio.decimal.value_or(0) != 0 || gear.typed_ratio.gears)
    return GearCut::generated;
  if (gear.has(Setting::ratio_of_roll) || gear.typed_ratio.decimal || holds_cutter_place(request))
    return GearCut::formate;
  check_design(request.design);
  return gear_cut_for(solve_pitch_cones(request.design).gear.pitch_angle);
}

}  // namespace

bool holds_cutter_place(const Request& request) {
  using enum Setting;
  return std::ranges::any_of(finishing_cuts(request.design), [&](const CutInfo& cut) {
    const Setup& held = request.setup(cut.kind).held;
    return held.is_by_slides() || held.has(eccentric_angle) || held.has(radial) || held.has(held.cradle());
  });
}

void choose_defaults(Request& request) {
  Design& design = request.design;
  if (design.left_out.pressure_angle) design.pressure_angle = default_pressure_angle(request);
  try {
    if (design.left_out.gear_cut) design.gear_cut = default_gear_cut(request);
    if (design.left_out.taper) design.depth.taper = default_taper(request);
  } catch (const InputError&) {
    return;  // A design that cannot exist is refused, with its cause, when its blank is solved.
  }
}

std::optional<Request> with_other_gear_cut(const Request& request, const Machines& machines) {
  // The method suits the set, and does not change for what a machine lacks.
  const bool has_tilt = machines.pinion.mechanism.tilt != Mechanism::Tilt::none;
  if (!request.design.left_out.gear_cut || !has_tilt || has_machine_settings(request.gear.held) ||
      holds_cutter_place(request))
    return std::nullopt;
  Request other = request;
  other.design.gear_cut = request.design.gear_cut == GearCut::formate ? GearCut::generated : GearCut::formate;
  return other;
}

std::optional<Request> with_other_taper(const Request& request) {
  if (!request.design.left_out.taper || request.kept || !holds_cutter_place(request) ||
      !suggests_standard_taper(request.design))
    return std::nullopt;
  Request other = request;
  other.design.depth.taper =
      request.design.depth.taper == Taper::standard ? Taper::tilted_root : Taper::standard;
  return other;
}

std::optional<Request> with_thickness_shared_again(const Request& request, const Summary& failed) {
  if (request.design.depth.thickness_factor || request.design.chosen_thickness_factor ||
      request.gear.held.has(Setting::point_width) || holds_cutter_place(request))
    return std::nullopt;
  const double module = in_mm(failed.set.blank.mean_normal_module);
  const auto least = [&](const std::array<Length, 3>& widths) {
    return in_mm(std::ranges::min(widths)) / module;
  };
  const ToothWidths& pinion = failed.verification.pinion.widths;
  const ToothWidths& gear = failed.verification.gear.widths;
  // In modules. A thicker pinion widens the first two, and narrows the other two as much.
  const double widened = std::min(least(pinion.top_land), least(gear.slot_width));
  const double narrowed = std::min(least(pinion.slot_width), least(gear.top_land));
  if (!(std::min(widened, narrowed) <= 0 && widened + narrowed > 0)) return std::nullopt;
  constexpr double kWanted = 0.25;
  const double width = std::min(kWanted, (widened + narrowed) / 2);
  Request shared = request;
  shared.design.chosen_thickness_factor =
      thickness_factor(failed.set.blank.design) + (widened < narrowed ? width - widened : narrowed - width);
  return shared;
}

}  // namespace cradle
