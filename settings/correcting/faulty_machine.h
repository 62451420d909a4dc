#pragma once

// Explains a measured deviation by errors of the machine and the cutter.

#include <optional>
#include <vector>

#include "settings/correcting/cut_difference.h"

namespace cradle {

/// What one set-up's printed settings left on a part, against its target.
struct MeasuredCut {
  CutForm form;
  /// The RMS that a perfect part might show.
  Length noise = mm(kMicron);
  /// The error of the teeth's thickness, where plus is too thick. Empty where it was not measured.
  std::optional<Length> thickness;
  /// The root's height at mid-face above the design's. Empty where it was not measured.
  std::optional<Length> root;
};

/// A machine and cutter that would have cut the measured part. It adds a fault to whatever is set on it, and
/// adds to the flank what that fault leaves unexplained.
class FaultyMachine {
 public:
  /// The machine that has this fault. Empty if the printed settings then cut no flank. `design` must outlive
  /// it.
  static std::optional<FaultyMachine> with(const DesignCut& design, const Setup& fault,
                                           const CutForm& measured);

  /// The form of the part that these settings would cut on it, and how its root and thickness would differ
  /// from the measured part's. Empty if the blade would miss.
  [[nodiscard]] std::optional<CutDifference> recut(const Setup& setup) const;
  [[nodiscard]] const Setup& fault() const { return fault_; }

 private:
  FaultyMachine(const DesignCut& design, const Setup& fault) : design_(&design), fault_(fault) {}

  const DesignCut* design_;
  Setup fault_;
  CutDifference unexplained_;
};

/// Machines that all explain the measurement, the likeliest first.
///
/// A flank cannot tell a wrong blade angle from a wrong tilt, yet the two answer a long move of the dials
/// differently. So the cutter, the dials, both, and each setting alone are suspected in turn, and those that
/// need an unlikely fault are dropped. Empty if the printed settings cut no flank.
std::vector<FaultyMachine> machines_explaining(const DesignCut& design, const MeasuredCut& measured);

}  // namespace cradle
