#pragma once

// The settings of a cutter and a machine, one table that describes them all, and Setup, which holds their
// values.

#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "blanks/design.h"
#include "core/printing.h"

namespace cradle {

/// The settings stand in the order in which a setter sets them.
enum class Setting {
  point_diameter,
  blade_angle,
  cutter_diameter,
  point_width,
  outside_blade_angle,
  inside_blade_angle,
  edge_radius,
  cutter_number,
  blade_radius,
  blade_reference_depth,
  toprem_depth,
  toprem_angle,
  machine_root_angle,
  machine_center_to_back,
  sliding_base,
  blank_offset,
  eccentric_angle,
  cradle_angle,
  swivel_angle,
  tilt_angle,
  horizontal,
  vertical,
  radial,
  basic_cradle_angle,
  basic_swivel,
  basic_tilt,
  ratio_of_roll,
  modified_roll_2c,
  modified_roll_6d,
  helical_motion,
};
inline constexpr std::size_t kSettingCount = static_cast<std::size_t>(Setting::helical_motion) + 1;

/// The one description of a setting. Files, fits, sheets and JSON all read it.
struct SettingInfo {
  /// A `turn` is an angle on a full-circle dial, read from 0 to 360 degrees.
  enum class Kind { length, angle, turn, ratio };
  /// The cutter's place has three forms: dials, Formate slides and basic settings. A set-up has the settings
  /// of `blade_form` or `motion` only if it uses them.
  enum class Group {
    single_side_cutter,
    spread_cutter,
    any_cutter,
    blade_form,
    work,
    dial,
    formate_slide,
    basic,
    roll,
    motion
  };

  Setting setting;
  std::string_view key;
  std::string_view label;
  Kind kind;
  Group group;
  /// The usual smallest step, in millimetres or radians. Zero means the step of the slides, which depends on
  /// the job's units.
  double step;
  Direction direction = Direction::none;

  [[nodiscard]] bool is_cutter() const { return group <= Group::blade_form; }
  [[nodiscard]] bool is_optional() const { return group == Group::blade_form || group == Group::motion; }
  [[nodiscard]] bool is_place() const { return group >= Group::dial && group <= Group::basic; }
  [[nodiscard]] bool is_angle() const { return kind == Kind::angle || kind == Kind::turn; }
};

std::span<const SettingInfo> all_settings();
const SettingInfo& info_of(Setting setting);
std::optional<Setting> setting_named(std::string_view key);

/// Prints a value as a sheet shows it: "WITH 20.20", "357°00'", "5.2441". The value is in millimetres or
/// radians.
std::string print_setting(Setting setting, double value, Units units, Digits digits = Digits::exact);

/// Reads a value as people type it, and returns millimetres or radians. Throws InputError if it cannot.
double read_setting(Setting setting, std::string_view text, Units units);

/// The numbers of teeth of gears a, b, c and d, which give (a / b) × (c / d).
using ChangeGears = std::array<int, 4>;

/// Values for some of the settings, in millimetres and radians: what a job holds, or a whole set-up of the
/// machine. A whole set-up has one cutter, single-side or spread-blade, and each part of the cutter's place
/// in one form.
class Setup {
 public:
  /// The ratio of roll as an old sheet gives it: a decimal ratio or change gears. Both are dropped when the
  /// ratio of roll is changed.
  struct TypedRatio {
    std::optional<double> decimal;
    std::optional<ChangeGears> gears;

    bool operator==(const TypedRatio&) const = default;
  };
  TypedRatio typed_ratio;

  [[nodiscard]] bool has(Setting setting) const { return slot(setting).has_value(); }
  [[nodiscard]] double value(Setting setting) const { return slot(setting).value(); }
  [[nodiscard]] double value_or(Setting setting, double fallback) const {
    return slot(setting).value_or(fallback);
  }
  [[nodiscard]] Length length(Setting setting) const { return mm(value(setting)); }
  [[nodiscard]] Angle angle(Setting setting) const { return radians(value(setting)); }
  [[nodiscard]] std::vector<Setting> settings() const;
  [[nodiscard]] bool is_generated() const { return value_or(Setting::ratio_of_roll, 0) != 0; }
  /// With modified roll or helical motion, the cradle angle shapes the flank.
  [[nodiscard]] bool has_motions() const {
    return has(Setting::modified_roll_2c) || has(Setting::modified_roll_6d) || has(Setting::helical_motion);
  }
  /// A Formate machine is set by its two slides.
  [[nodiscard]] bool is_by_slides() const { return has(Setting::horizontal) || has(Setting::vertical); }
  /// The setting, dial or basic, by which this set-up gives the cradle angle, the tilt and the swivel.
  [[nodiscard]] Setting cradle() const {
    return has(Setting::basic_cradle_angle) ? Setting::basic_cradle_angle : Setting::cradle_angle;
  }
  [[nodiscard]] Setting tilt() const {
    return has(Setting::basic_tilt) ? Setting::basic_tilt : Setting::tilt_angle;
  }
  [[nodiscard]] Setting swivel() const {
    return has(Setting::basic_swivel) ? Setting::basic_swivel : Setting::swivel_angle;
  }

  Setup& set(Setting setting, double value);
  Setup& set(Setting setting, Length value) { return set(setting, in_mm(value)); }
  Setup& set(Setting setting, Angle value) { return set(setting, in_radians(value)); }
  /// Takes every value that `other` has.
  Setup& set(const Setup& other);
  /// Adds `times` each change to its setting, if this set-up has that setting. A full-circle dial wraps
  /// round.
  Setup& add(const Setup& changes, double times = 1);
  /// The changes that lead from `other` to this set-up, for the settings that both have and that differ.
  [[nodiscard]] Setup changes_from(const Setup& other) const;
  /// Whether the settings that both have are the same, but for how a file rounded them.
  [[nodiscard]] bool agrees_with(const Setup& other) const;
  [[nodiscard]] Setup cutter() const;
  Setup& erase(Setting setting);
  Setup& erase(SettingInfo::Group group);

  bool operator==(const Setup&) const = default;

 private:
  [[nodiscard]] const std::optional<double>& slot(Setting setting) const {
    return values_[static_cast<std::size_t>(setting)];
  }

  std::array<std::optional<double>, kSettingCount> values_;
};

}  // namespace cradle
