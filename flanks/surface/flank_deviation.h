#pragma once

// A smooth surface through the deviations that were measured on a flank.

#include <vector>

#include "flanks/surface/cut_member.h"

namespace cradle {

/// Excess metal at one place of a flank, in millimetres along its normal.
struct MeasuredExcess {
  Section section;
  double excess = 0;
  double weight = 1;
};

/// How a real flank departs from the regenerated one: a turn about the axis that varies over the face as a
/// cubic in u and v. Contact follows slopes, so a surface through every measured node would follow the noise.
class FlankDeviation {
 public:
  FlankDeviation() = default;
  /// Fits the cubic by weighted linear least squares. `thicker` is excess metal at the flank's middle that
  /// the measurements leave out. Throws InputError if they do not cover enough of the flank to fix a cubic.
  FlankDeviation(const CutMember& member, Side side, const std::vector<MeasuredExcess>& measured,
                 Length thicker = mm(0));

  [[nodiscard]] bool is_given() const { return face_.has_value(); }
  /// The RMS of the fit's residuals: the part of the measurements that the cubic does not follow.
  [[nodiscard]] Length unexplained() const { return unexplained_; }

  /// Moves a nominal flank point onto the real flank, keeping its place in the axial section.
  [[nodiscard]] FlankPoint applied_to(FlankPoint point) const;
  /// How far the real flank is turned about the axis at this place, in radians.
  [[nodiscard]] double turn_at(FacePlace place) const;

 private:
  std::optional<ToothFace> face_;
  std::vector<double> coefficients_;
  Length unexplained_;
};

}  // namespace cradle
