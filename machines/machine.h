#pragma once

#include <array>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "machines/setting.h"

namespace cradle {

/// A dial reads zero + sense × the angle of the machine model.
struct DialScale {
  Angle zero;
  double sense = 1;

  bool operator==(const DialScale&) const = default;
};

/// The settings that have such a scale. 2C has only the sense.
inline constexpr std::array kScaledSettings{Setting::eccentric_angle, Setting::cradle_angle,
                                            Setting::swivel_angle, Setting::tilt_angle,
                                            Setting::modified_roll_2c};

/// In millimetres, radians or teeth. A limit that the shop has entered refuses a job; another only warns.
struct Limit {
  double least = 0;
  double most = 0;
  bool confirmed = false;

  bool operator==(const Limit&) const = default;
};

/// How a machine places and moves its cutter.
struct Mechanism {
  enum class Radial { eccentric, slide } radial = Radial::eccentric;
  enum class Tilt { wedge, direct, none } tilt = Tilt::wedge;
  bool modified_roll = false;
  bool helical_motion = false;
  /// It has no dials and no change gears, and takes the basic settings as numbers.
  bool cnc = false;

  /// About how far its tilt dial turns for a unit of tilt.
  [[nodiscard]] double turn_per_tilt() const { return tilt == Tilt::wedge ? 4 : 1; }
  /// False only for a motion that it lacks.
  [[nodiscard]] bool makes(Setting setting) const {
    return info_of(setting).group != SettingInfo::Group::motion ||
           (setting == Setting::helical_motion ? helical_motion : modified_roll);
  }
  bool operator==(const Mechanism&) const = default;
};

/// What is known of one machine. The defaults are the No. 116's constants, with no limits and no gears.
struct Machine {
  std::string name;
  /// Which of a shop's machines this describes. It is empty where there is no database, and is no part of a
  /// machine file.
  std::string id;
  Mechanism mechanism;
  /// Two equal links carry the cutter. This is their sum.
  Length link_span = inches(8.75);
  /// The cutter spindle turns on a wedge of this angle, and so tilts by up to twice it.
  Angle wedge_angle = degrees(15);
  /// The decimal ratio is ratio of roll × teeth / this.
  double ratio_constant = 50;
  /// The index gears give this / teeth. It has no default because no source confirms it.
  std::optional<double> index_constant;
  /// Its index takes one pair of gears, and not four.
  bool index_by_pair = false;
  Angle cradle_test_roll = degrees(20);
  /// True where Formate gears are cut on this machine with its roll locked, not on a Formate machine.
  bool formate_by_dials = false;

  /// By the hand of the work, then by dial. A dial that is not listed reads as the model does.
  /// Modified roll's 2C has a sense too.
  std::map<Hand, std::map<Setting, DialScale>> scales;
  /// The wedge reaches each tilt in two ways. For these hands the tilt dial is turned past 180°.
  std::set<Hand> second_wedge_solution;
  /// The keys of the conventions that the shop's old summaries have settled.
  std::set<std::string> confirmed;
  /// Its sheet lists these settings first, in this order.
  std::vector<Setting> sheet_order;
  /// Where a step differs from the usual one.
  std::map<Setting, double> steps;
  /// By a setting's key, or by pitch_diameter, cone_distance, face_width, teeth or nominal_cutter.
  std::map<std::string, Limit> limits;
  /// Teeth of every gear in the box, repeated where there are several.
  std::vector<int> change_gears;
  /// The least and most teeth of a meshing pair of change gears together.
  int least_pair_teeth = 0;
  int most_pair_teeth = 1000;

  /// The smallest change that can be set, in millimetres or radians.
  [[nodiscard]] double step(Setting setting, Units units) const;
  [[nodiscard]] DialScale scale(Setting dial, Hand hand) const;
  void set_scale(Setting dial, Hand hand, const DialScale& scale);
  void set_wedge_solution(Hand hand, bool second);
  /// How its sheets print a setting.
  [[nodiscard]] Digits digits(Setting setting) const {
    return mechanism.cnc && !info_of(setting).is_cutter() ? Digits::decimal : Digits::exact;
  }
  [[nodiscard]] std::string label(Setting setting) const;
  /// Every setting, with the machine's in the order of its sheet.
  [[nodiscard]] std::vector<Setting> settings_in_order() const;

  bool operator==(const Machine&) const = default;
};

/// The machines that cut a job's two members.
struct Machines : ByMember<Machine> {
  Machines() = default;
  /// One machine for both.
  Machines(const Machine& both) : ByMember{both, both} {}
  Machines(const Machine& for_pinion, const Machine& for_gear) : ByMember{for_pinion, for_gear} {}

  /// The one name, or which member is on which.
  [[nodiscard]] std::string names() const;
};

/// Whether the same readings would cut something else altogether on the two. What parts showed of the one
/// then says nothing of the other. A dial's zero that is entered a few minutes out is no such change.
bool is_other_mechanism(const Machine& one, const Machine& other);

/// By dial, how far the zeros of `now` lie from those of `then`, for work of this hand.
Setup zeros_entered(const Machine& then, const Machine& now, Hand hand);

/// Its capacities and its box of gears are unconfirmed.
const Machine& gleason_116();

struct BuiltInMachine {
  /// "116", "16" or "basic".
  std::string key;
  Machine machine;
};
const std::vector<BuiltInMachine>& built_in_machines();

/// By its key or its name, however those are spaced: "16", "No. 16". Null if there is none.
const Machine* built_in_machine_named(std::string_view name);

}  // namespace cradle
