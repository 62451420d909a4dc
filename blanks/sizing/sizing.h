#pragma once

// Finds the smallest axle gear set that meets a vehicle's bounds.

#include <optional>
#include <vector>

#include "blanks/design.h"
#include "blanks/sizing/vehicle.h"

namespace cradle {

/// A size with all that is reported of it.
struct CheckedSize {
  AxleSize size;
  double volume = 0;
  std::vector<SizeBound> bounds;
  /// The pinion's outer pitch diameter in the blank that the size leads to, where that blank exists. The
  /// blank takes no module, so this differs from module × teeth where no offset and spiral angle in range
  /// give it.
  std::optional<Length> blank_pinion_diameter;

  [[nodiscard]] bool holds() const;
};

CheckedSize check_size(const Vehicle& vehicle, const AxleSize& size);

/// The smallest size that was found, and the alternatives to it.
struct Sizing {
  CheckedSize best;
  /// The best size of each of the next few tooth pairs, in order.
  std::vector<CheckedSize> next_best;
  /// The smallest size with the same teeth whose dimensions are round numbers. Empty if the bounds leave no
  /// room to round.
  std::optional<CheckedSize> rounded;
};

/// Finds the size of least volume within every bound. Each tooth pair is solved by sequential quadratic
/// programming (NLopt's SLSQP), in the logarithms of diameter, module and face width, where the stresses are
/// linear. Among pairs of equal volume, those with no common factor come first, and then the nearest ratio.
///
/// Offset and spiral angle do not change the volume, and are chosen to bring the blank's pinion diameter
/// nearest module × teeth. When the stresses are rated by ISO 10300 they depend on the blank, so offset and
/// spiral angle are solved for, and the module follows.
///
/// If nothing fits, throws InputError naming a set of bounds that conflict. Every bound that it names plays a
/// part in the conflict.
Sizing size_axle(const Vehicle& vehicle);

}  // namespace cradle
