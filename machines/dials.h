#pragma once

// Converts between a machine's dial readings and the basic settings.

#include "machines/cut.h"
#include "machines/machine.h"

namespace cradle {

/// Reads set-ups as one machine's dials do, for work of one hand.
///
/// With an eccentric, the radial is the chord between the ends of two equal links, and the eccentric angle is
/// the turn between them. A cutter spindle that turns on a wedge is tilted by it, and the direction of the
/// tilt swings too; the swivel dial makes up for that swing and for the links. A slide is read as a length,
/// and a direct tilt's dials read the basic tilt and swivel.
class Dials {
 public:
  Dials(const Machine& machine, Hand hand);

  /// Converts a set-up to basic settings. The set-up may give each part of the cutter's place in any form.
  /// Settings that it lacks are zero.
  [[nodiscard]] BasicSettings basic(const Setup& setup) const;
  [[nodiscard]] Cut cut(const Setup& setup, Side side) const;

  /// Gives the settings in every form: dials, Formate slides and basic settings. A dial that cannot reach its
  /// setting is left out.
  [[nodiscard]] Setup every_form(const BasicSettings& settings) const;
  /// Adds the other forms to a set-up, whose own values stay exactly as they are.
  [[nodiscard]] Setup every_form(const Setup& setup) const;

  /// Writes basic settings as a set-up. It has modified roll or helical motion only if the settings use them.
  [[nodiscard]] Setup setup_of(const BasicSettings& settings) const;
  /// The set-up with the cutter's place in basic settings, which mean the same whatever the dials' zeros are.
  [[nodiscard]] Setup in_basic_form(const Setup& setup) const;

  /// False for a dial or a motion that the machine lacks.
  [[nodiscard]] bool has(Setting setting) const;
  [[nodiscard]] Length most_radial() const { return mm(has(Setting::eccentric_angle) ? link_span_ : 1e6); }
  [[nodiscard]] Angle most_tilt() const;

 private:
  /// A dial's angle in the model, from the set-up's reading.
  [[nodiscard]] double model_angle(const Setup& setup, Setting dial) const;
  [[nodiscard]] double reading(Setting dial, double model_angle) const;
  [[nodiscard]] double eccentric_for(double radial) const;
  [[nodiscard]] double spindle_turn_for(double tilt) const;
  /// The cradle dial less the basic cradle angle.
  [[nodiscard]] double cradle_lead(double eccentric) const;
  /// Converts a basic swivel to the swivel dial's angle. The formula is its own inverse, so it also converts
  /// back.
  [[nodiscard]] double other_swivel(double eccentric, double spindle_turn, double swivel) const;

  Mechanism mechanism_;
  bool second_solution_;
  double sense_of_2c_;
  double link_span_;
  double wedge_;
  std::array<DialScale, 4> scales_;
};

constexpr Setting spread_blade_angle(Side side) {
  return side == Side::concave ? Setting::outside_blade_angle : Setting::inside_blade_angle;
}

/// The blade that cuts one flank, from either kind of cutter.
Blade blade_of(const Setup& setup, Side side);

}  // namespace cradle
