#pragma once

// Robust statistics and principal axes. Fits that repeat with `soft_weight` are iteratively reweighted least
// squares (IRLS).

#include <vector>

#include "core/units.h"
#include "core/vector.h"

namespace cradle {

/// The value that this share of the values lie below. It is zero for an empty list.
double quantile_of(std::vector<double> values, double share);
inline double median_of(std::vector<double> values) { return quantile_of(std::move(values), 0.5); }

/// Estimates the standard deviation about zero from the median absolute deviation, so strays do not raise it.
double spread_of(std::vector<double> residuals);

/// The Geman-McClure weight. It is 1 at zero and a quarter at `scale`, and falls quickly beyond that.
inline double soft_weight(double residual, double scale) { return 1 / square(1 + square(residual / scale)); }

/// Principal component analysis: the eigenvectors and eigenvalues of a scatter matrix, with the least first.
struct PrincipalAxes {
  explicit PrincipalAxes(const Eigen::Matrix3d& scatter);
  /// Analyses the scatter of points about their mean.
  explicit PrincipalAxes(const std::vector<Vec3>& points);

  Eigen::Matrix3d directions;
  Vec3 spreads;

  /// Whether the points lie on a patch of surface, and not along a line or round an edge.
  [[nodiscard]] bool flat() const { return spreads[0] < 0.04 * spreads[1] && spreads[1] > 0.02 * spreads[2]; }
};

}  // namespace cradle
