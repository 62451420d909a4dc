#pragma once

// Fits a change of printed dials and rounds it to what can be set. Corrections and developments both use
// this.

#include <optional>
#include <vector>

#include "settings/finding/rounding.h"
#include "settings/finding/setup_fit.h"
#include "settings/observation.h"

namespace cradle {

/// The settings of a printed set-up that a move may change.
std::vector<Setting> movable_settings(const Setup& setup, const DialChoice& dials);
/// Throws InputError if no setting may change.
void require_movable(const Setup& setup, const DialChoice& dials);

struct MoveOptions {
  /// At small tilt a slight move of the cutter's axis can be a long turn of the swivel. The swivel stops at
  /// this, and the other dials do what they can.
  Angle most_swivel = degrees(180);
  /// Whether the tilt dial may go back through zero, which leans the cutter the other way.
  bool past_upright = true;
  /// `to_marks` leaves each dial on a mark. `by_steps` moves it by whole steps from where it stands.
  enum class Rounding { none, to_marks, by_steps } rounding = Rounding::to_marks;
  /// How much residual a rounding must save in order to stray one `MachineContext::scale` from the exact
  /// answer.
  double stay = 40;
};

/// The set-up nearest the fit's anchor, which is in its printed form, that minimises the fit's residuals. The
/// tilt is fitted as a vector, so the cutter's axis may pass through upright. Empty if the flanks do not
/// exist. The result is the best found: the caller judges it.
std::optional<Setup> move_dials(const SetupFit& fit, std::vector<Setting> free, const MoveOptions& options);

/// The longest move that is allowed, in units of `MachineContext::scale`. Dials that must move further are
/// being asked for another design.
inline constexpr double kLongestMove = 4;

/// The distance between two set-ups, in units of `MachineContext::scale`. The tilt and swivel count by how
/// far they move the cutter's axis.
double move_length(const MachineContext& context, const Setup& from, const Setup& to);

/// How far the swivel dial turns, either way. Zero for a set-up that has none.
Angle swivel_turn(const Setup& from, const Setup& to);

}  // namespace cradle
