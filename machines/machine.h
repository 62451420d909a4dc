#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "machines/setting.h"

namespace cradle {

/// A dial reads zero + sense × the angle of the machine model.
struct DialScale {
  Angle zero;
  double sense = 1;
};

/// In millimetres, radians or teeth. A limit that the shop has entered refuses a job; another only warns.
struct Limit {
  double least = 0;
  double most = 0;
  bool confirmed = false;
};

/// What is known of one machine. The defaults are the No. 116's constants, with no limits and no gears.
struct Machine {
  std::string name;
  /// Two equal links carry the cutter. This is their sum.
  Length link_span = inches(8.75);
  /// The cutter spindle turns on a wedge of this angle, and so tilts by up to twice it.
  Angle wedge_angle = degrees(15);
  /// The decimal ratio is ratio of roll × teeth / this.
  double ratio_constant = 50;
  /// The index gears give this / teeth. It has no default because no source confirms it.
  std::optional<double> index_constant;
  Angle cradle_test_roll = degrees(20);
  /// True where Formate gears are cut on this machine with its roll locked, not on a Formate machine.
  bool formate_by_dials = false;

  /// By the hand of the work, then by dial. A dial that is not listed reads as the model does.
  std::map<Hand, std::map<Setting, DialScale>> scales;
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
};

/// The built-in machine. Its capacities and its box of gears are unconfirmed.
const Machine& gleason_116();

}  // namespace cradle
