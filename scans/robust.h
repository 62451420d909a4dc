#pragma once

// Robust statistics and small linear least-squares fits. Fits that repeat with `soft_weight` are iteratively
// reweighted least squares (IRLS).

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

/// Solves a symmetric positive system by LDLT decomposition. One compiled solver serves every size, which
/// keeps the build short.
Eigen::MatrixXd solve_symmetric(const Eigen::MatrixXd& matrix, const Eigen::MatrixXd& right);

/// The sums of a weighted linear least-squares fit.
template <int Size>
struct NormalEquations {
  using Vector = Eigen::Matrix<double, Size, 1>;
  using Matrix = Eigen::Matrix<double, Size, Size>;

  Matrix matrix = Matrix::Zero();
  Vector right = Vector::Zero();

  void add(const Vector& terms, double value, double weight = 1) {
    const Vector weighted = weight * terms;
#pragma GCC unroll 16
    for (int i = 0; i < Size; ++i) matrix.col(i) += weighted * terms[i];
    right += weighted * value;
  }

  /// `ridge` is the weight of a Tikhonov regularisation, which holds at zero whatever the sums do not
  /// determine.
  [[nodiscard]] Vector solve(double ridge = 1e-9) const {
    return solve_symmetric(matrix + ridge * Matrix::Identity(), right);
  }
};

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
