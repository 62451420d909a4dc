#pragma once

// Linear least squares by the normal equations, and the solver of symmetric systems that every fit shares.

#include <Eigen/Core>
#include <memory>

namespace cradle {

/// The LDLT decomposition of a symmetric positive matrix. It is compiled once for all sizes, because each of
/// Eigen's own instances adds seconds to the build.
class SymmetricSolver {
 public:
  explicit SymmetricSolver(const Eigen::MatrixXd& matrix);
  ~SymmetricSolver();

  [[nodiscard]] Eigen::VectorXd solve(const Eigen::VectorXd& right) const;
  [[nodiscard]] Eigen::MatrixXd solve_columns(const Eigen::MatrixXd& right) const;
  [[nodiscard]] Eigen::MatrixXd inverse() const;
  /// The diagonal of D. Their product is the determinant, and a small one shows a nearly singular matrix.
  [[nodiscard]] Eigen::VectorXd pivots() const;

 private:
  struct Factors;
  std::unique_ptr<const Factors> factors_;
};

/// `NormalEquations::solve` for any size.
void solve_with_ridge(int size, const double* matrix, const double* right, double ridge, double* solution);

/// The sums of a weighted linear least-squares fit.
template <int Size>
struct NormalEquations {
  using Vector = Eigen::Matrix<double, Size, 1>;
  using Matrix = Eigen::Matrix<double, Size, Size>;

  Matrix matrix = Matrix::Zero();
  Vector right = Vector::Zero();

  // These are plain loops, since Eigen's expressions would be compiled anew for each size.
  void add(const Vector& terms, double value, double weight = 1) {
    double weighted[Size];
    for (int row = 0; row < Size; ++row) weighted[row] = weight * terms.data()[row];
#pragma GCC unroll 16
    for (int column = 0; column < Size; ++column) {
      const double term = terms.data()[column];
#pragma GCC unroll 16
      for (int row = 0; row < Size; ++row) matrix.data()[column * Size + row] += weighted[row] * term;
    }
    for (int row = 0; row < Size; ++row) right.data()[row] += weighted[row] * value;
  }

  /// `ridge` is the weight of a Tikhonov regularisation, which holds at zero whatever the sums do not
  /// determine.
  [[nodiscard]] Vector solve(double ridge = 1e-9) const {
    Vector solution;
    solve_with_ridge(Size, matrix.data(), right.data(), ridge, solution.data());
    return solution;
  }
};

}  // namespace cradle
