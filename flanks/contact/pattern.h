#pragma once

// Predicts the pattern that marking compound would show when the set is rolled with no load.

#include <vector>

#include "flanks/contact/mark.h"
#include "flanks/contact/motion_curve.h"

namespace cradle {

/// Marking compound is wiped off where the flanks come closer than this: a quarter of a thousandth of an
/// inch.
inline constexpr Length kCompoundThickness = mm(0.00635);

/// The gear's whole flank, with the moment at which each place of it comes closest to the pinion.
class PassingGrid {
 public:
  explicit PassingGrid(const FlankPair& pair);

  /// The places that lie on both real flanks.
  [[nodiscard]] std::vector<Touch> on_both_flanks() const;

  /// Finds the pattern. A place is marked if, as it passes, its gap is under the compound's thickness. The
  /// gap is its own lag less that of whichever pair of teeth then carries the gear.
  [[nodiscard]] Pattern pattern(const MotionCurve& curve, Side gear_side) const;

  /// False where an edge of either flank bears before the flank within it does.
  [[nodiscard]] bool is_on_tooth() const;
  /// The least lag of any place that lies at least `margin` within every edge, in u and v. Infinite if none
  /// does.
  [[nodiscard]] double least_lag(double margin = 0) const;
  /// The pitches through which the pinion turns while some place of the flanks passes: the total contact
  /// ratio.
  [[nodiscard]] double pitches_in_contact() const;

 private:
  /// The least and the greatest of one value of the passings, over the places that lie at least `margin`
  /// within every edge.
  [[nodiscard]] std::pair<double, double> range_of(double Touch::*value, double margin) const;

  const FlankPair& pair_;
  std::vector<std::optional<Touch>> nodes_;
};

}  // namespace cradle
