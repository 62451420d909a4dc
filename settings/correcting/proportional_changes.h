#pragma once

// The table of dial changes, each of which moves the contact pattern one step in one way.

#include <vector>

#include "settings/correcting/development.h"

namespace cradle {

/// The longest turn of the swivel that a row may ask for.
inline constexpr Angle kMostSwivelInARow = degrees(5);

/// One row of the table that a setter develops a pattern from.
struct ProportionalChange {
  /// `too_fine`: the dials could make it, but not in whole steps. `long_swivel`: it needs more than
  /// kMostSwivelInARow. `not_alone`: the free dials cannot make it without another change.
  enum class Verdict { holds, too_fine, long_swivel, not_alone };

  PatternMove move = PatternMove::heel;
  EaseOffTerms wanted{};
  /// A row holds if, on the flank regenerated with `change` added, every term is within a tenth of the step,
  /// the depth is kept and no dial is past a limit of the shop's.
  Verdict verdict = Verdict::not_alone;
  /// What to add to each dial, in whole steps. Empty unless the row holds.
  Setup change;
  /// Whether twice the change still gives twice the step, within a tenth. Long moves of the dials do not.
  bool scales = false;

  [[nodiscard]] bool holds() const { return verdict == Verdict::holds; }
};

/// One row for each PatternMove, in order.
std::vector<ProportionalChange> proportional_changes(const Summary& summary, Side side);

}  // namespace cradle
