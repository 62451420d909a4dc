#pragma once

#include <vector>

#include "core/fitting/normal_equations.h"
#include "scans/alignment/flank_form.h"
#include "scans/robust.h"

namespace cradle {

/// An eccentric tooth is also bowed from root to tip, since its pressure angle grows unevenly. One tooth's
/// own bow is lost in the noise, but the part of it that comes once a turn is not.
class EccentricBow {
 public:
  EccentricBow() = default;
  /// Fits the bow to the residuals that are left after each tooth's own slopes have been fitted.
  EccentricBow(const std::vector<FormSample>& residuals, int teeth) : teeth_(teeth) {
    NormalEquations<2> line;
    for (const FormSample& sample : residuals) line.add(Vec2(1, sample.v), square(sample.v), sample.weight);
    line_ = line.solve(1e-6);
    NormalEquations<2> wave;
    for (const FormSample& sample : residuals)
      wave.add(terms(sample.tooth, sample.v), sample.value, sample.weight);
    wave_ = wave.solve(1);
  }

  [[nodiscard]] double at(int tooth, double v) const { return wave_.dot(terms(tooth, v)); }

 private:
  [[nodiscard]] Vec2 terms(int tooth, double v) const {
    const double angle = 2 * kPi * tooth / teeth_;
    return (v * v - line_.dot(Vec2(1, v))) * Vec2(cos(angle), sin(angle));
  }

  int teeth_ = 1;
  Vec2 line_ = Vec2::Zero();
  Vec2 wave_ = Vec2::Zero();
};

}  // namespace cradle
