#pragma once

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
  /// Empty unless it is a bowl.
  [[nodiscard]] std::optional<FacePlace> lowest() const;
};

/// By least squares. Terms that the places do not determine are zero.
Quadratic fit_quadratic(const std::vector<FacePlace>& places, const std::vector<double>& values);

}  // namespace cradle
