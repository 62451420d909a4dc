#include "settings/request.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.h"
#include "core/words.h"
#include "settings/defaults.h"
#include "settings/typed_setup.h"

namespace cradle {

std::pair<double, double> sane_range(Setting setting, const Design& design) {
  using enum Setting;
  const double cutter = in_mm(design.cutter_diameter);
  const double size = in_mm(design.gear_pitch_diameter);
  const double module = size / design.gear_teeth;
  if (setting == point_diameter || setting == cutter_diameter) return {0.5 * cutter, 2 * cutter};
  if (setting == blade_angle || setting == outside_blade_angle || setting == inside_blade_angle)
    return {kDegree, 50 * kDegree};
  if (setting == point_width) return {0.01 * module, 2 * module};
  if (setting == edge_radius) return {0, module};
  if (setting == cutter_number) return {-90, 90};
  if (setting == blade_radius) return {-1e6, 1e6};
  if (setting == blade_reference_depth) return {0, 3 * module};
  if (setting == toprem_depth) return {0, 1.5 * module};
  if (setting == toprem_angle) return {0, 10 * kDegree};
  if (setting == modified_roll_2c) return {-2, 2};
  if (setting == modified_roll_6d) return {-20, 20};
  if (setting == machine_root_angle) return {-60 * kDegree, 110 * kDegree};
  if (setting == basic_tilt) return {0, 60 * kDegree};
  if (setting == ratio_of_roll) return {0, 100};
  // A narrow shaft angle gives a long cone.
  const double reach =
      size / std::min(1.0, sin(std::min(in_radians(design.shaft_angle), kPi / 2)) * 1.1) + cutter;
  if (setting == radial) return {0.05 * size, reach};
  if (info_of(setting).kind == SettingInfo::Kind::turn) return {-2 * kPi, 2 * kPi};
  return {-reach, reach};
}

ContactTarget ContactRequest::target(const Blank& blank) const {
  const ContactTarget usual = customary_contact(blank);
  return {center.value_or(usual.center), length_crowning.value_or(usual.length_crowning),
          profile_crowning.value_or(usual.profile_crowning), twist.value_or(usual.twist),
          depth_center.value_or(usual.depth_center)};
}

std::string pinion_table(Side side) { return fmt::format("pinion.{}", name_of(side)); }

std::string roughing_table(Member member) { return fmt::format("{}.roughing", name_of(member)); }

std::vector<FinishingCut> finishing_cuts(const Design& design) {
  const std::vector<Side> both(kSides.begin(), kSides.end());
  std::vector<FinishingCut> cuts{{"gear", Member::gear, both}};
  if (design.pinion_cut == PinionCut::completing) {
    cuts.push_back({"pinion.completing", Member::pinion, both});
  } else {
    for (const Side side : kSides) cuts.push_back({pinion_table(side), Member::pinion, {side}});
  }
  return cuts;
}

std::vector<std::string> cut_tables(const Design& design, Member member) {
  std::vector<std::string> tables;
  for (const FinishingCut& cut : finishing_cuts(design)) {
    if (cut.member == member) tables.push_back(cut.table);
  }
  tables.push_back(roughing_table(member));
  return tables;
}

SetupRequest& Request::finishing(Member member, Side side) {
  return member == Member::gear                       ? gear
         : design.pinion_cut == PinionCut::completing ? completing
                                                      : pinion[side];
}

const SetupRequest& Request::finishing(Member member, Side side) const {
  return const_cast<Request&>(*this).finishing(member, side);
}

bool Request::holds_settings(Member member) const {
  return std::ranges::any_of(kSides,
                             [&](Side side) { return has_machine_settings(finishing(member, side).held); });
}

std::string key_of(const std::string& table, Setting setting) {
  return fmt::format("{}{}.{}", table, info_of(setting).is_cutter() ? "" : ".settings", info_of(setting).key);
}

bool has_machine_settings(const Setup& setup) {
  return setup.typed_ratio != Setup::TypedRatio() ||
         std::ranges::any_of(setup.settings(), [](Setting setting) { return !info_of(setting).is_cutter(); });
}

Setup as_held(Setup setup, const Design& design, Member member) {
  const double diameter = setup.value_or(Setting::cutter_diameter, 0);
  if (member == Member::gear && std::abs(diameter - in_mm(design.cutter_diameter)) < 1e-9)
    setup.erase(Setting::cutter_diameter);
  return setup;
}

void check_held(const Setup& held, const Design& design, const std::string& table) {
  for (const Setting setting : held.settings()) {
    const std::pair<double, double> range = sane_range(setting, design);
    if (held.value(setting) >= range.first && held.value(setting) <= range.second) continue;
    const std::string key = key_of(table, setting);
    const auto wording = [&](Units units) {
      const auto shown = [&](double value) {
        if (info_of(setting).is_angle()) return print_angle(radians(value));
        return info_of(setting).kind == SettingInfo::Kind::ratio ? print_decimals(value, 0, 4)
                                                                 : print_with_unit(mm(value), units);
      };
      return fmt::format(
          "{} is {}, and for this design must be from {} to {}.\nCheck the value and "
          "its unit, or leave it out.",
          key, shown(held.value(setting)), shown(range.first), shown(range.second));
    };
    throw InputError(wording, key);
  }
}

Blank requested_blank(const Request& request) {
  Design design = request.design;
  check_design(design);
  const Setup cutter =
      with_cutter_as_typed(request.gear.held, design, {"gear", Member::gear, {Side::concave, Side::convex}});
  if (cutter.has(Setting::point_width)) design.gear_point_width = cutter.length(Setting::point_width);
  if (cutter.has(Setting::inside_blade_angle))
    design.gear_inside_blade_angle = cutter.angle(Setting::inside_blade_angle);
  if (cutter.has(Setting::outside_blade_angle))
    design.gear_outside_blade_angle = cutter.angle(Setting::outside_blade_angle);
  if (holds_cutter_place(request)) design.chosen_thickness_factor = kAxleThicknessFactor;
  return request.kept ? kept_blank(*request.kept, design) : solve_blank(design);
}

}  // namespace cradle
