#pragma once

// Fits a quadratic surface to values over a tooth's face.

#include <optional>
#include <vector>

#include "blanks/tooth_face.h"

namespace cradle {

/// A second-order surface over a tooth face, by the coefficient of each power of u and v.
struct Quadratic {
  double constant = 0;
  double u = 0;
  double v = 0;
  double uu = 0;
  double uv = 0;
  double vv = 0;

  [[nodiscard]] double at(FacePlace place) const;
  /// The surface's minimum. Empty unless the surface is a bowl.
  [[nodiscard]] std::optional<FacePlace> lowest() const;
};

/// Fits by linear least squares, through the normal equations. A very weak Tikhonov regularisation leaves at
/// zero any term that the places do not determine.
Quadratic fit_quadratic(const std::vector<FacePlace>& places, const std::vector<double>& values);

}  // namespace cradle
