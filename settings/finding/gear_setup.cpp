#include "settings/finding/gear_setup.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.h"
#include "core/least_squares.h"
#include "flanks/surface/cut_member.h"
#include "flanks/surface/root_line.h"
#include "flanks/surface/swept_blade.h"
#include "settings/finding/setup_fit.h"
#include "settings/request.h"

namespace cradle {
namespace {

using enum Setting;

bool is_generated_gear(const Station& station) { return station.blank.design.gear_cut == GearCut::generated; }

/// The root cone laid flat on the blade points, with the cutter's arc through the pitch point.
Setup gear_start(const Station& station, const Setup& held) {
  const MemberBlank& gear = station.work();
  const Design& design = station.blank.design;
  const bool generated = is_generated_gear(station);
  const Angle dedendum_angle = gear.pitch_angle - gear.root_angle;
  BasicSettings settings{.machine_root_angle = gear.root_angle,
                         .machine_center_to_back = generated ? gear.pitch_apex : gear.root_apex};
  if (generated) {
    settings.sliding_base = (gear.root_apex - gear.pitch_apex) * sin(gear.root_angle);
    settings.ratio_of_roll = cos(dedendum_angle) / sin(gear.pitch_angle);
  }
  const CradleFrame frame(settings);
  const Section pitch_point = station.face.pitch_point();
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
        outward(side) * in_radians(station.blank.limit_pressure_angle - flank_lean(station.blank));
    const Setting other = spread_blade_angle(opposite(side));
    return generated && held.has(other) ? 2 * pressure - held.value(other) : pressure + lean;
  };
  Setup start = station.dials.setup_of(settings);
  start.set(cutter_diameter, design.cutter_diameter).set(point_width, station.blank.gear_point_width);
  for (const Side side : kSides) start.set(spread_blade_angle(side), blade(side));
  return station.holding(start, held, "gear");
}

/// How far a slot is from its design, in degrees and millimetres.
struct SlotMisses {
  double spiral;
  /// Half the difference of the flanks' pressure angles, less the design's.
  double lean;
  double mean_pressure;
  double root_depth;
  double root_slope;
};

std::optional<SlotMisses> slot_misses(const Station& station, const Setup& setup) {
  BySide<FlankAngles> angles;
  std::array<double, 3> root{};
  for (const Side side : kSides) {
    const auto flank = station.flank(setup, side);
    const auto point = flank ? flank->at(station.face.pitch_point()) : std::nullopt;
    if (!point) return std::nullopt;
    angles[side] = flank_angles(*point, station.face, station.work().hand);
    for (std::size_t i = 0; i < root.size(); ++i) {
      const auto deepest = root_point(*flank, station.face,
                                      i == 1 ? station.face.pitch_point_u() : static_cast<double>(i) - 1);
      if (!deepest) return std::nullopt;
      root[i] += deepest->height / 2;
    }
  }
  const Angle mean_pressure = (angles.convex.pressure + angles.concave.pressure) / 2.0;
  return SlotMisses{
      in_degrees((angles.concave.spiral + angles.convex.spiral) / 2.0 - station.work().spiral_angle),
      in_degrees(angles.convex.pressure - mean_pressure - flank_lean(station.blank)),
      in_degrees(mean_pressure - station.blank.design.pressure_angle), root[1], (root[2] - root[0]) / 2};
}

/// Only the conditions that the free settings can meet are asked for, lest one drag the others off.
/// A generated gear's flanks lean only by its blades or by tilt; a Formate gear's mean pressure angle is its
/// blades'.
bool append_slot_misses(const Station& station, const Setup& setup, const std::vector<Setting>& free,
                        double root_aim, std::vector<double>& misses) {
  const auto slot = slot_misses(station, setup);
  if (!slot) return false;
  const auto is_free = [&](Setting setting) { return std::ranges::count(free, setting) > 0; };
  const bool can_lean =
      !setup.is_generated() || is_free(inside_blade_angle) || is_free(basic_tilt) || is_free(tilt_angle);
  const bool can_open = setup.is_generated() || is_free(inside_blade_angle);
  for (const double miss : {slot->spiral, can_lean ? slot->lean : 0, can_open ? slot->mean_pressure : 0,
                            slot->root_depth - root_aim, slot->root_slope}) {
    misses.push_back(1000 * miss);
  }
  return true;
}

/// The settings that meet the conditions in the usual way or, with `all`, every one that may help.
std::vector<Setting> gear_free_settings(const Station& station, const Setup& setup, const Setup& held,
                                        bool all) {
  const bool generated = is_generated_gear(station);
  const bool blade_held = held.has(outside_blade_angle) || held.has(inside_blade_angle);
  const bool tilted = in_radians(station.dials.basic(setup).tilt) != 0;
  // A Formate flank's pressure angle is up to a degree under its blade's, which custom lets pass.
  const bool has_own_angles = station.blank.design.has_own_pressure_angles();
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
Setup tilted_for_held_blades(const Station& station, Setup start, const Setup& held) {
  if (!start.is_generated() || has_machine_settings(held) || must_stand_upright(station, held) ||
      !(held.has(outside_blade_angle) || held.has(inside_blade_angle)))
    return start;
  const auto slot = slot_misses(station, start);
  if (!slot || std::abs(slot->lean) < 0.25) return start;
  const double across = in_radians(station.work().spiral_angle) * hand_sign(station.work().hand);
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

Setup find_gear_setup(const Station& station, const Setup& held) {
  if (held.has(ratio_of_roll) && held.is_generated() != is_generated_gear(station)) {
    throw InputError(
        "A Formate gear has no ratio of roll, and a generated gear needs one.\nCheck design.gear_cut, or "
        "leave the ratio out.",
        key_of("gear", ratio_of_roll));
  }
  for (const Setting motion : {modified_roll_2c, modified_roll_6d, helical_motion}) {
    if (is_generated_gear(station) || held.value_or(motion, 0) == 0) continue;
    throw InputError(
        fmt::format(
            "A Formate gear does not roll, and so has no {}.\nCheck design.gear_cut, or leave it out.",
            info_of(motion).key),
        key_of("gear", motion));
  }
  Setup setup = tilted_for_held_blades(station, gear_start(station, held), held);
  double root_aim = 0;
  std::vector<Setting> free;
  const SetupFit fit{station,
                     [&](const Setup& trial, std::vector<double>& misses) {
                       return append_slot_misses(station, trial, free, root_aim, misses);
                     },
                     setup, 1, Bounds::none};
  const auto settle = [&](const std::optional<Setup>& found) {
    setup = found.value_or(setup);
    return station.cut_together(setup);  // throws, with the cause, where there is no flank
  };

  // A flat cutter cannot follow a cone, so a Formate root rises at both ends. Past nearly half the clearance,
  // the whole root is sunk.
  const double allowed_rise = 0.46 * in_mm(station.blank.clearance);
  const Setup start = setup;
  bool all = false;
  for (const bool widened : {false, true}) {
    all = widened;
    free = gear_free_settings(station, start, held, all);
    root_aim = 0;
    const double excess = root_rise(settle(fit.fit(start, free))) - allowed_rise;
    root_aim = -std::clamp(excess, 0.0, allowed_rise);
    std::vector<double> misses;
    settle(fit.fit(setup, free));
    if (fit.misses(setup, misses) && root_mean_square(misses) < 20 && excess < allowed_rise) break;
  }
  if (!held.has(point_width)) {
    const double width =
        setup.value(point_width) + in_mm(station.cut_together(setup).thickness() - station.work().thickness);
    setup.set(point_width,
              std::max(station.nearest_settable(point_width, width), station.step_below(point_width, 0)));
  }

  setup = station.printed_form(setup, held, "gear");
  if (setup.has_motions()) setup = station.with_roll_centred(setup, held, {Side::concave, Side::convex});
  free = gear_free_settings(station, setup, held, all);
  for (const Setting setting : settings_left_free(setup, held)) {
    if (std::ranges::count(free, setting) == 0)
      setup.set(setting, station.nearest_settable(setting, setup.value(setting)));
  }
  settle(fit.fit(setup, free));
  settle(fit.rounded(setup, free));
  return station.with_roll_centred(station.with_tilt_positive(setup), held, {Side::concave, Side::convex});
}

}  // namespace cradle
