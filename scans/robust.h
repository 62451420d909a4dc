#pragma once

#include <vector>

#include "core/units.h"
#include "core/vector.h"

namespace cradle {

/// Zero for an empty list.
double quantile_of(std::vector<double> values, double share);
inline double median_of(std::vector<double> values) { return quantile_of(std::move(values), 0.5); }

/// The standard deviation about zero, as the median size shows it: strays do not raise it.
double spread_of(std::vector<double> residuals);

/// Geman and McClure's weight: 1 at zero, a quarter at `scale`, and soon nothing.
inline double soft_weight(double residual, double scale) { return 1 / square(1 + square(residual / scale)); }

/// Solves a symmetric positive system. One compiled solver serves every size, which spares the build.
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
    for (int i = 0; i < Size; ++i) matrix.col(i) += weighted * terms[i];
    right += weighted * value;
  }

  /// `ridge` holds at zero what the sums do not determine.
  [[nodiscard]] Vector solve(double ridge = 1e-9) const {
    return solve_symmetric(matrix + ridge * Matrix::Identity(), right);
  }
};

/// The directions and mean squares of a scatter matrix, least first.
struct PrincipalAxes {
  explicit PrincipalAxes(const Eigen::Matrix3d& scatter);
  /// Of points about their mean.
  explicit PrincipalAxes(const std::vector<Vec3>& points);

  Eigen::Matrix3d directions;
  Vec3 spreads;

  /// Whether the points lie on a patch of surface, and not along a line or round an edge.
  [[nodiscard]] bool flat() const { return spreads[0] < 0.04 * spreads[1] && spreads[1] > 0.02 * spreads[2]; }
};

}  // namespace cradle
