#pragma once

#include "machines/cut.h"
#include "machines/machine.h"

namespace cradle {

/// Reads set-ups as one machine's dials do, for work of one hand.
///
/// The radial is the chord between the ends of two equal links, and the eccentric angle is the turn
/// between them. The cutter spindle turns on a wedge, which tilts it and also swings the direction of the
/// tilt; the swivel dial makes up for that swing and for the links.
class Dials {
 public:
  Dials(const Machine& machine, Hand hand);

  /// The set-up may give each part of the cutter's place in any form. Settings that it lacks are zero.
  [[nodiscard]] BasicSettings basic(const Setup& setup) const;
  [[nodiscard]] Cut cut(const Setup& setup, Side side) const;

  /// The machine settings in every form. Dials that cannot reach are left out.
  [[nodiscard]] Setup every_form(const BasicSettings& settings) const;
  /// The same for a set-up, whose own values stay exactly as they are.
  [[nodiscard]] Setup every_form(const Setup& setup) const;

  [[nodiscard]] Length most_radial() const { return mm(link_span_); }
  [[nodiscard]] Angle most_tilt() const { return radians(2 * wedge_); }

 private:
  /// A dial's angle in the model, from the set-up's reading.
  [[nodiscard]] double model_angle(const Setup& setup, Setting dial) const;
  [[nodiscard]] double reading(Setting dial, double model_angle) const;
  [[nodiscard]] double eccentric_for(double radial) const;
  [[nodiscard]] double spindle_turn_for(double tilt) const;
  /// Swivel dial plus basic swivel.
  [[nodiscard]] double swivel_sum(double eccentric, double spindle_turn) const;

  double link_span_;
  double wedge_;
  std::array<DialScale, 4> scales_;
};

/// The blade that cuts one flank, from either kind of cutter.
Blade blade_of(const Setup& setup, Side side);

}  // namespace cradle
