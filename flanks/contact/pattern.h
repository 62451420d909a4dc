#pragma once

#include <vector>

#include "flanks/contact/motion_curve.h"

namespace cradle {

/// Marking compound is wiped off where the flanks come closer than this: a quarter of a thousandth of an
/// inch.
inline constexpr Length kCompoundThickness = mm(0.00635);

/// The mark left on the gear's tooth by rolling the pair under a light load.
struct Pattern {
  /// Closed, with the mark on the left. Empty for a mark too thin to draw, as along an edge.
  std::vector<std::vector<FacePlace>> outlines;
  FacePlace centre;
  /// As shares of the face width and of the working depth.
  double length = 0;
  double width = 0;
  /// The lean of the mark's middle line from the root-to-tip direction. Positive is bias in: toward the heel
  /// at the tip on the gear's convex flank, and toward the toe at the tip on its concave flank.
  Angle bias;
};

/// The gear's whole flank, with the moment at which each place of it comes closest to the pinion.
class PassingGrid {
 public:
  explicit PassingGrid(const FlankPair& pair);

  /// The places that lie on both real flanks.
  [[nodiscard]] std::vector<Touch> on_both_flanks() const;

  /// A place is marked if, as it passes, its gap is under the compound's thickness. The gap is its own lag
  /// less that of whichever pair of teeth then carries the gear.
  [[nodiscard]] Pattern pattern(const MotionCurve& curve, Side gear_side) const;

 private:
  const FlankPair& pair_;
  std::vector<std::optional<Touch>> nodes_;
};

}  // namespace cradle
