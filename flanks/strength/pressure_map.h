#pragma once

// Turns a loaded cycle into contours of pressure and a loaded contact pattern.

#include "flanks/strength/loaded_contact.h"

namespace cradle {

/// The greatest pressure that each place of the gear's flank meets in a cycle.
class PressureMap {
 public:
  explicit PressureMap(const LoadedCycle& cycle);

  /// The outlines round the places that meet more than this pressure, in megapascals.
  [[nodiscard]] std::vector<std::vector<FacePlace>> outlines(double pressure) const;

  /// The pattern of all the places that bear.
  [[nodiscard]] Pattern pattern(const ToothFace& gear_face, Side gear_side) const;

 private:
  /// The square of the pressure at each node. It is the square that falls in a straight line toward the end
  /// of a contact.
  std::vector<double> squares_;
  LoadedStrip peak_;
};

}  // namespace cradle
