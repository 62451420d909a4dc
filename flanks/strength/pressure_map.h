#pragma once

#include "flanks/strength/loaded_contact.h"

namespace cradle {

/// The greatest pressure that each place of the gear's flank meets in a cycle.
class PressureMap {
 public:
  explicit PressureMap(const LoadedCycle& cycle);

  /// Round the places that meet more than this, in megapascals.
  [[nodiscard]] std::vector<std::vector<FacePlace>> outlines(double pressure) const;

  /// All that bears.
  [[nodiscard]] Pattern pattern(const ToothFace& gear_face, Side gear_side) const;

 private:
  /// Squared, since that falls in a straight line toward the end of a contact.
  std::vector<double> squares_;
  LoadedStrip peak_;
};

}  // namespace cradle
