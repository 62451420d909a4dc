#include "machines/setting.h"

#include <algorithm>

#include "core/reading.h"

namespace cradle {
namespace {

using enum Setting;
using Kind = SettingInfo::Kind;
using Group = SettingInfo::Group;

constexpr std::array<SettingInfo, kSettingCount> kSettings{{
    {point_diameter, "point_diameter", "Point diameter", Kind::length, Group::single_side_cutter,
     0.010 * kInch},
    {blade_angle, "blade_angle", "Blade angle", Kind::angle, Group::single_side_cutter, 10 * kMinute},
    {cutter_diameter, "cutter_diameter", "Cutter diameter", Kind::length, Group::spread_cutter,
     0.010 * kInch},
    {point_width, "point_width", "Point width", Kind::length, Group::spread_cutter, 0.005 * kInch},
    {outside_blade_angle, "outside_blade_angle", "Outside blade angle", Kind::angle, Group::spread_cutter,
     10 * kMinute},
    {inside_blade_angle, "inside_blade_angle", "Inside blade angle", Kind::angle, Group::spread_cutter,
     10 * kMinute},
    {edge_radius, "edge_radius", "Edge radius", Kind::length, Group::any_cutter, 0},
    {cutter_number, "cutter_number", "Cutter number", Kind::ratio, Group::blade_form, 0.5},
    {blade_radius, "blade_radius", "Blade radius", Kind::length, Group::blade_form, 0},
    {blade_reference_depth, "blade_reference_depth", "Blade reference depth", Kind::length, Group::blade_form,
     0},
    {toprem_depth, "toprem_depth", "Toprem depth", Kind::length, Group::blade_form, 0},
    {toprem_angle, "toprem_angle", "Toprem angle", Kind::angle, Group::blade_form, 10 * kMinute},
    {machine_root_angle, "machine_root_angle", "Machine root angle", Kind::angle, Group::work, kMinute},
    {machine_center_to_back, "machine_center_to_back", "Machine center to back", Kind::length, Group::work, 0,
     Direction::mounting_distance},
    {sliding_base, "sliding_base", "Sliding base", Kind::length, Group::work, 0, Direction::with_or_advance},
    {blank_offset, "blank_offset", "Blank offset", Kind::length, Group::work, 0, Direction::down_or_up},
    {eccentric_angle, "eccentric_angle", "Eccentric angle", Kind::turn, Group::dial, kMinute},
    {cradle_angle, "cradle_angle", "Cradle angle", Kind::turn, Group::dial, kMinute},
    {swivel_angle, "swivel_angle", "Swivel angle", Kind::turn, Group::dial, kMinute},
    {tilt_angle, "tilt_angle", "Tilt (cutter spindle rotation)", Kind::turn, Group::dial, kMinute},
    {horizontal, "horizontal", "Horizontal", Kind::length, Group::formate_slide, 0},
    {vertical, "vertical", "Vertical", Kind::length, Group::formate_slide, 0},
    {radial, "radial", "Radial", Kind::length, Group::basic, 0},
    {basic_cradle_angle, "basic_cradle_angle", "Basic cradle angle", Kind::turn, Group::basic, kMinute},
    {basic_swivel, "basic_swivel", "Basic swivel", Kind::turn, Group::basic, kMinute},
    {basic_tilt, "basic_tilt", "Basic tilt", Kind::angle, Group::basic, kMinute},
    {ratio_of_roll, "ratio_of_roll", "Ratio of roll", Kind::ratio, Group::roll, 1e-5},
    {modified_roll_2c, "modified_roll_2c", "Modified roll 2C", Kind::ratio, Group::motion, 1e-5},
    {modified_roll_6d, "modified_roll_6d", "Modified roll 6D", Kind::ratio, Group::motion, 1e-5},
    {helical_motion, "helical_motion", "Helical motion per radian", Kind::length, Group::motion, 0},
}};

}  // namespace

std::span<const SettingInfo> all_settings() { return kSettings; }

const SettingInfo& info_of(Setting setting) { return kSettings[static_cast<std::size_t>(setting)]; }

std::optional<Setting> setting_named(std::string_view key) {
  for (const SettingInfo& info : kSettings) {
    if (info.key == key) return info.setting;
  }
  return std::nullopt;
}

std::string print_setting(Setting setting, double value, Units units, Digits digits) {
  const SettingInfo& info = info_of(setting);
  if (setting == cutter_number) return print_decimals(value, 0, 2);
  if (info.kind == Kind::ratio) return print_decimals(value, 4, digits == Digits::rounded ? 4 : 6);
  if (info.kind == Kind::length) return print_length(mm(value), units, digits, info.direction);
  // The root angle scale runs back from 360°.
  if (info.kind == Kind::turn || (setting == machine_root_angle && digits != Digits::decimal))
    value = wrap_positive(value);
  return print_angle(radians(value), digits);
}

double read_setting(Setting setting, std::string_view text, Units units) {
  const SettingInfo& info = info_of(setting);
  if (info.kind == Kind::ratio) return read_number(text);
  if (info.kind == Kind::length) return in_mm(read_length(text, units, info.direction));
  const double angle = in_radians(read_angle(text));
  return setting == machine_root_angle ? wrap_signed(angle) : angle;
}

std::vector<Setting> Setup::settings() const {
  std::vector<Setting> present;
  for (const SettingInfo& info : kSettings) {
    if (has(info.setting)) present.push_back(info.setting);
  }
  return present;
}

Setup& Setup::set(Setting setting, double value) {
  if (setting == ratio_of_roll && value_or(setting, value) != value) typed_ratio = {};
  values_[static_cast<std::size_t>(setting)] = value;
  return *this;
}

Setup& Setup::set(const Setup& other) {
  for (const Setting setting : other.settings()) set(setting, other.value(setting));
  if (other.typed_ratio != TypedRatio()) typed_ratio = other.typed_ratio;
  return *this;
}

Setup& Setup::add(const Setup& changes, double times) {
  for (const Setting setting : changes.settings()) {
    if (!has(setting)) continue;
    const double sum = value(setting) + times * changes.value(setting);
    set(setting, info_of(setting).kind == Kind::turn ? wrap_positive(sum) : sum);
  }
  return *this;
}

Setup Setup::changes_from(const Setup& other) const {
  Setup changes;
  for (const Setting setting : settings()) {
    double change = value(setting) - other.value_or(setting, value(setting));
    if (info_of(setting).is_angle()) change = wrap_signed(change);
    if (std::abs(change) > 1e-10) changes.set(setting, change);
  }
  return changes;
}

bool Setup::agrees_with(const Setup& other) const {
  const Setup changes = changes_from(other);
  return std::ranges::all_of(changes.settings(),
                             [&](Setting setting) { return std::abs(changes.value(setting)) < 1e-7; });
}

Setup Setup::cutter() const {
  Setup blades;
  for (const Setting setting : settings()) {
    if (info_of(setting).is_cutter()) blades.set(setting, value(setting));
  }
  return blades;
}

Setup& Setup::erase(SettingInfo::Group group) {
  for (const SettingInfo& info : kSettings) {
    if (info.group == group) erase(info.setting);
  }
  return *this;
}

Setup& Setup::erase(Setting setting) {
  if (setting == ratio_of_roll) typed_ratio = {};
  values_[static_cast<std::size_t>(setting)].reset();
  return *this;
}

}  // namespace cradle
