#include "settings/finding/gear_setup.h"

#include <algorithm>

#include "core/error.h"
#include "core/fitting/least_squares.h"
#include "flanks/surface/cut_member.h"
#include "flanks/surface/root_line.h"
#include "flanks/surface/swept_blade.h"
#include "settings/finding/rounding.h"
#include "settings/finding/setup_fit.h"
#include "settings/request.h"

namespace cradle {
namespace {

const Message<> kGearRatioAgainstGearCut{
    "gear-ratio-against-gear-cut", "A Formate gear has no ratio of roll, and a generated gear needs one.",
    "Check `design.gear_cut`, or leave the ratio out."};
const Message<Key> kFormateGearHasMotion{"formate-gear-has-motion",
                                         "A Formate gear does not roll, and so has no {}.",
                                         "Check `design.gear_cut`, or leave it out."};

using enum Setting;

bool is_generated_gear(const MachineContext& context) {
  return context.blank.design.gear_cut == GearCut::generated;
}

/// The root cone laid flat on the blade points, with the cutter's arc through the pitch point.
Setup gear_start(const MachineContext& context, const Setup& held) {
  const MemberBlank& gear = context.work();
  const Design& design = context.blank.design;
  const bool generated = is_generated_gear(context);
  const Angle dedendum_angle = gear.pitch_angle - gear.root_angle;
  BasicSettings settings{.machine_root_angle = gear.root_angle,
                         .machine_center_to_back = generated ? gear.pitch_apex : gear.root_apex};
  if (generated) {
    settings.sliding_base = (gear.root_apex - gear.pitch_apex) * sin(gear.root_angle);
    settings.ratio_of_roll = cos(dedendum_angle) / sin(gear.pitch_angle);
  }
  const CradleFrame frame(settings);
  const Section pitch_point = context.face.pitch_point();
  const Vec3 point = frame.crossing_point + frame.machine_from_work({pitch_point.r, 0, pitch_point.z});
  const Vec3 to_centre(-sin(gear.spiral_angle), -hand_sign(gear.hand) * cos(gear.spiral_angle), 0);
  place_cutter(settings,
               point + held.value_or(cutter_diameter, in_mm(design.cutter_diameter)) / 2 * to_centre,
               Vec3::UnitZ());

  // Where one blade is held, a generated gear's other blade keeps the mean pressure angle.
  const double pressure = in_radians(design.pressure_angle);
  const auto blade = [&](Side side) {
    // The blades give whatever lean the design asks for beyond the limit pressure angle.
    const double lean =
        outward(side) * in_radians(context.blank.limit_pressure_angle - flank_lean(context.blank));
    const Setting other = spread_blade_angle(opposite(side));
    return generated && held.has(other) ? 2 * pressure - held.value(other) : pressure + lean;
  };
  Setup start = context.dials.setup_of(settings);
  start.set(cutter_diameter, design.cutter_diameter).set(point_width, context.blank.gear_point_width);
  for (const Side side : kSides) start.set(spread_blade_angle(side), blade(side));
  return context.holding(start, held, CutKind::gear);
}

/// How far a slot is from its design, in degrees and millimetres.
struct SlotResiduals {
  double spiral;
  /// Half the difference of the flanks' pressure angles, less the design's.
  double lean;
  double mean_pressure;
  double root_depth;
  double root_slope;
};

std::optional<SlotResiduals> slot_residuals(const MachineContext& context, const Setup& setup) {
  BySide<FlankAngles> angles;
  std::array<double, 3> root{};
  for (const Side side : kSides) {
    const auto flank = context.flank(setup, side);
    const auto point = flank ? flank->at(context.face.pitch_point()) : std::nullopt;
    if (!point) return std::nullopt;
    angles[side] = flank_angles(*point, context.face, context.work().hand);
    for (std::size_t i = 0; i < root.size(); ++i) {
      const auto deepest = root_point(*flank, context.face,
                                      i == 1 ? context.face.pitch_point_u() : static_cast<double>(i) - 1);
      if (!deepest) return std::nullopt;
      root[i] += deepest->height / 2;
    }
  }
  const Angle mean_pressure = (angles.convex.pressure + angles.concave.pressure) / 2.0;
  return SlotResiduals{
      in_degrees((angles.concave.spiral + angles.convex.spiral) / 2.0 - context.work().spiral_angle),
      in_degrees(angles.convex.pressure - mean_pressure - flank_lean(context.blank)),
      in_degrees(mean_pressure - context.blank.design.pressure_angle), root[1], (root[2] - root[0]) / 2};
}

/// Only the conditions that the free settings can meet are asked for, lest one drag the others off.
/// A generated gear's flanks lean only by its blades or by tilt; a Formate gear's mean pressure angle is its
/// blades'.
bool append_slot_residuals(const MachineContext& context, const Setup& setup,
                           const std::vector<Setting>& free, double wanted_root,
                           std::vector<double>& residuals) {
  const auto slot = slot_residuals(context, setup);
  if (!slot) return false;
  const auto is_free = [&](Setting setting) { return std::ranges::count(free, setting) > 0; };
  const bool can_lean =
      !setup.is_generated() || is_free(inside_blade_angle) || is_free(basic_tilt) || is_free(tilt_angle);
  const bool can_open = setup.is_generated() || is_free(inside_blade_angle);
  for (const double residual : {slot->spiral, can_lean ? slot->lean : 0, can_open ? slot->mean_pressure : 0,
                                slot->root_depth - wanted_root, slot->root_slope}) {
    residuals.push_back(1000 * residual);
  }
  return true;
}

/// The settings that meet the conditions in the usual way or, with `all`, every one that may help.
std::vector<Setting> gear_free_settings(const MachineContext& context, const Setup& setup, const Setup& held,
                                        bool all) {
  const bool generated = is_generated_gear(context);
  const bool blade_held = held.has(outside_blade_angle) || held.has(inside_blade_angle);
  const bool tilted = in_radians(context.dials.basic(setup).tilt) != 0;
  // A Formate flank's pressure angle is up to a degree under its blade's, which custom lets pass.
  const bool has_own_angles = context.blank.design.has_own_pressure_angles();
  std::vector<Setting> free = settings_left_free(setup, held);
  std::erase_if(free, [&](Setting setting) {
    if (setting == outside_blade_angle || setting == inside_blade_angle)
      return blade_held || !(generated || all || has_own_angles);
    if (setting == ratio_of_roll) return !generated || !(blade_held || all);
    if (setting == blank_offset) return !generated || !all;
    if (setting == sliding_base) return !generated;
    if (setting == machine_center_to_back) return generated && !all;
    if (setting == basic_tilt || setting == basic_swivel || setting == tilt_angle || setting == swivel_angle)
      return !tilted;
    return setting == point_width;
  });
  return free;
}

/// Held blades that would lean a generated gear's flanks wrongly get a tilt, across the tooth, to start from.
/// An old summary that gives no tilt has none.
Setup tilted_for_held_blades(const MachineContext& context, Setup start, const Setup& held) {
  if (!start.is_generated() || has_machine_settings(held) || must_stand_upright(context, held) ||
      !(held.has(outside_blade_angle) || held.has(inside_blade_angle)))
    return start;
  const auto slot = slot_residuals(context, start);
  if (!slot || std::abs(slot->lean) < 0.25) return start;
  const double across = in_radians(context.work().spiral_angle) * hand_sign(context.work().hand);
  return start.set(basic_tilt, 0.5 * kDegree).set(basic_swivel, start.value(basic_cradle_angle) - across);
}

/// How far the root stands above its cone at the worst end.
double root_rise(const CutMember& gear) {
  double rise = 0;
  for (const Side side : kSides) {
    for (const double end : {-1, 1}) {
      if (const auto root = root_point(gear.flanks[side], gear.face, end))
        rise = std::max(rise, root->height);
    }
  }
  return rise;
}

}  // namespace

Setup find_gear_setup(const MachineContext& context, const Setup& held) {
  if (held.has(ratio_of_roll) && held.is_generated() != is_generated_gear(context)) {
    throw InputError(kGearRatioAgainstGearCut(), key_of(CutKind::gear, ratio_of_roll));
  }
  for (const Setting motion : {modified_roll_2c, modified_roll_6d, helical_motion}) {
    if (is_generated_gear(context) || held.value_or(motion, 0) == 0) continue;
    throw InputError(kFormateGearHasMotion(info_of(motion).key), key_of(CutKind::gear, motion));
  }
  Setup setup = tilted_for_held_blades(context, gear_start(context, held), held);
  double wanted_root = 0;
  std::vector<Setting> free;
  const SetupFit fit{context,
                     [&](const Setup& trial, std::vector<double>& residuals) {
                       return append_slot_residuals(context, trial, free, wanted_root, residuals);
                     },
                     setup, 1, Bounds::none};
  const auto settle = [&](const std::optional<Setup>& found) {
    setup = found.value_or(setup);
    return context.cut_together(setup);  // throws, with the cause, where there is no flank
  };

  // A flat cutter cannot follow a cone, so a Formate root rises at both ends. Past nearly half the clearance,
  // the whole root is sunk.
  const double allowed_rise = 0.46 * in_mm(context.blank.clearance);
  const Setup start = setup;
  bool all = false;
  for (const bool widened : {false, true}) {
    all = widened;
    free = gear_free_settings(context, start, held, all);
    wanted_root = 0;
    const double excess = root_rise(settle(fit.fit(start, free))) - allowed_rise;
    wanted_root = -std::clamp(excess, 0.0, allowed_rise);
    std::vector<double> residuals;
    settle(fit.fit(setup, free));
    if (fit.residuals(setup, residuals) && root_mean_square(residuals) < 20 && excess < allowed_rise) break;
  }
  if (!held.has(point_width)) {
    const double width =
        setup.value(point_width) + in_mm(context.cut_together(setup).thickness() - context.work().thickness);
    setup.set(point_width,
              std::max(context.nearest_settable(point_width, width), context.step_below(point_width, 0)));
  }

  setup = context.printed_form(setup, held, CutKind::gear);
  if (setup.has_motions()) setup = context.with_roll_centred(setup, held, {Side::concave, Side::convex});
  free = gear_free_settings(context, setup, held, all);
  for (const Setting setting : settings_left_free(setup, held)) {
    if (std::ranges::count(free, setting) == 0)
      setup.set(setting, context.nearest_settable(setting, setup.value(setting)));
  }
  settle(fit.fit(setup, free));
  settle(rounded_setup(fit, setup, free));
  return context.with_roll_centred(context.with_tilt_positive(setup), held, {Side::concave, Side::convex});
}

}  // namespace cradle
