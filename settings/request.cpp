#include "settings/request.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.h"
#include "core/words.h"
#include "settings/defaults.h"
#include "settings/typed_setup.h"

namespace cradle {
namespace {

constexpr const char* kOutOfSaneRange = "{} is {}, and for this design must be from {} to {}.";
constexpr const char* kMendInsaneValue = "Check the value and its unit, or leave it out.";
const Message<Key, Angle, Angle, Angle> kHeldAngleOutOfRange{"held-angle-out-of-range", kOutOfSaneRange,
                                                             kMendInsaneValue};
const Message<Key, Length, Length, Length> kHeldLengthOutOfRange{"held-length-out-of-range", kOutOfSaneRange,
                                                                 kMendInsaneValue};
const Message<Key, Text, Text, Text> kHeldRatioOutOfRange{"held-ratio-out-of-range", kOutOfSaneRange,
                                                          kMendInsaneValue};

}  // namespace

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

SetupRequest& Request::setup(CutKind cut) {
  const CutInfo& info = info_of(cut);
  if (info.is_roughing) return roughing[info.member];
  if (info.member == Member::gear) return gear;
  return info.cuts_both() ? completing : pinion[info.sides.front()];
}

const SetupRequest& Request::setup(CutKind cut) const { return const_cast<Request&>(*this).setup(cut); }

SetupRequest& Request::finishing(Member member, Side side) {
  return setup(finishing_cut(design, member, side));
}

const SetupRequest& Request::finishing(Member member, Side side) const {
  return setup(finishing_cut(design, member, side));
}

bool Request::holds_settings(Member member) const {
  return std::ranges::any_of(kSides,
                             [&](Side side) { return has_machine_settings(finishing(member, side).held); });
}

std::string key_of(CutKind cut, Setting setting) {
  return fmt::format("{}{}.{}", info_of(cut).table, info_of(setting).is_cutter() ? "" : ".settings",
                     info_of(setting).key);
}

std::string key_of(Member member, std::string_view word) {
  return fmt::format("{}.{}", name_of(member), word);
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

void check_sane(Setting setting, double value, const Design& design, const std::string& key) {
  const auto [least, most] = sane_range(setting, design);
  if (value >= least && value <= most) return;
  if (info_of(setting).is_angle())
    throw InputError(kHeldAngleOutOfRange(key, radians(value), radians(least), radians(most)), key);
  if (info_of(setting).kind != SettingInfo::Kind::ratio)
    throw InputError(kHeldLengthOutOfRange(key, mm(value), mm(least), mm(most)), key);
  const auto shown = [](double ratio) { return print_decimals(ratio, 0, 4); };
  throw InputError(kHeldRatioOutOfRange(key, shown(value), shown(least), shown(most)), key);
}

void check_held(const Setup& held, const Design& design, CutKind cut) {
  for (const Setting setting : held.settings())
    check_sane(setting, held.value(setting), design, key_of(cut, setting));
}

Blank requested_blank(const Request& request) {
  Design design = request.design;
  check_design(design);
  const Setup cutter = with_cutter_as_typed(request.gear.held, design, CutKind::gear);
  if (cutter.has(Setting::point_width)) design.gear_point_width = cutter.length(Setting::point_width);
  if (cutter.has(Setting::inside_blade_angle))
    design.gear_inside_blade_angle = cutter.angle(Setting::inside_blade_angle);
  if (cutter.has(Setting::outside_blade_angle))
    design.gear_outside_blade_angle = cutter.angle(Setting::outside_blade_angle);
  if (holds_cutter_place(request)) design.chosen_thickness_factor = kAxleThicknessFactor;
  return request.kept ? kept_blank(*request.kept, design) : solve_blank(design);
}

}  // namespace cradle
