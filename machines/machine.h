#pragma once

// Describes a cutting machine: its mechanism, constants, scales, limits and change gears. The built-in
// machines are here too.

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

/// The settings that have a DialScale. Modified roll's 2C has only the sense.
inline constexpr std::array kScaledSettings{Setting::eccentric_angle, Setting::cradle_angle,
                                            Setting::swivel_angle, Setting::tilt_angle,
                                            Setting::modified_roll_2c};

/// The range of a setting or a capacity, in millimetres, radians or teeth. A job outside a limit that the
/// shop has confirmed is refused. Outside any other limit it only gets a warning.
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
  /// A CNC machine has no dials and no change gears, and takes the basic settings as numbers.
  bool cnc = false;

  /// Roughly how far the tilt dial turns for each unit of cutter tilt.
  [[nodiscard]] double turn_per_tilt() const { return tilt == Tilt::wedge ? 4 : 1; }
  /// False only for a motion, modified roll or helical, that the machine lacks.
  [[nodiscard]] bool makes(Setting setting) const {
    return info_of(setting).group != SettingInfo::Group::motion ||
           (setting == Setting::helical_motion ? helical_motion : modified_roll);
  }
  bool operator==(const Mechanism&) const = default;
};

/// What is known of one machine. The defaults are the No. 116's constants, with no limits and no gears.
struct Machine {
  std::string name;
  /// Identifies the machine among a shop's machines. It is empty where there is no database, and a machine
  /// file does not hold it.
  std::string id;
  Mechanism mechanism;
  /// Two equal links carry the cutter. This is the sum of their lengths.
  Length link_span = inches(8.75);
  /// The cutter spindle turns on a wedge of this angle, and so tilts by up to twice it.
  Angle wedge_angle = degrees(15);
  /// The decimal ratio is ratio of roll × teeth / this constant.
  double ratio_constant = 50;
  /// The index gears' ratio is this constant over the work's teeth. It has no default because no source
  /// confirms it.
  std::optional<double> index_constant;
  /// True if the index takes one pair of gears instead of four gears.
  bool index_by_pair = false;
  Angle cradle_test_roll = degrees(20);
  /// True where Formate gears are cut on this machine with its roll locked, not on a Formate machine.
  bool formate_by_dials = false;

  /// The dials' scales, by the hand of the work and then by dial. A dial that is not listed reads as the
  /// model does. Modified roll's 2C has a sense too.
  std::map<Hand, std::map<Setting, DialScale>> scales;
  /// The wedge reaches each tilt in two ways. For these hands the tilt dial is turned past 180°.
  std::set<Hand> second_wedge_solution;
  /// The keys of the conventions that the shop's old summaries have settled.
  std::set<std::string> confirmed;
  /// The machine's sheet lists these settings first, in this order.
  std::vector<Setting> sheet_order;
  /// The smallest step of each setting whose step is not the usual one.
  std::map<Setting, double> steps;
  /// The limits, listed by a setting's key, or by pitch_diameter, cone_distance, face_width, teeth or
  /// nominal_cutter.
  std::map<std::string, Limit> limits;
  /// The number of teeth of every gear in the box, repeated where there are several alike.
  std::vector<int> change_gears;
  /// The least and the most teeth that a meshing pair of change gears may have together.
  int least_pair_teeth = 0;
  int most_pair_teeth = 1000;

  /// The smallest change that can be set, in millimetres or radians.
  [[nodiscard]] double step(Setting setting, Units units) const;
  [[nodiscard]] DialScale scale(Setting dial, Hand hand) const;
  void set_scale(Setting dial, Hand hand, const DialScale& scale);
  void set_wedge_solution(Hand hand, bool second);
  /// The digits with which the machine's sheets print a setting.
  [[nodiscard]] Digits digits(Setting setting) const {
    return mechanism.cnc && !info_of(setting).is_cutter() ? Digits::decimal : Digits::exact;
  }
  [[nodiscard]] std::string label(Setting setting) const;
  /// Lists every setting: first the cutter's, and then the machine's in the order of its sheet.
  [[nodiscard]] std::vector<Setting> settings_in_order() const;

  bool operator==(const Machine&) const = default;
};

/// The machines that cut a job's two members.
struct Machines : ByMember<Machine> {
  Machines() = default;
  /// Uses one machine for both members.
  Machines(const Machine& both) : ByMember{both, both} {}
  Machines(const Machine& for_pinion, const Machine& for_gear) : ByMember{for_pinion, for_gear} {}

  /// The machine's name, or both names with the member that each machine cuts.
  [[nodiscard]] std::string names() const;
};

/// Whether the same dial readings would cut quite different flanks on the two machines. If so, what parts
/// have shown about one machine says nothing about the other. A dial's zero that differs by a few minutes
/// does not count.
bool is_other_mechanism(const Machine& one, const Machine& other);

/// How far each dial's zero on `now` lies from its zero on `then`, for work of this hand.
Setup zeros_entered(const Machine& then, const Machine& now, Hand hand);

/// The built-in Gleason No. 116. Its capacities and its box of gears are unconfirmed.
const Machine& gleason_116();

struct BuiltInMachine {
  /// The key is "116", "16" or "basic".
  std::string key;
  Machine machine;
};
const std::vector<BuiltInMachine>& built_in_machines();

/// Finds a built-in machine by its key or its name, however it is spaced: "16" or "No. 16". Null if there is
/// none.
const Machine* built_in_machine_named(std::string_view name);

}  // namespace cradle
