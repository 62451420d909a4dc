#include "core/fitting/normal_equations.h"

#include <Eigen/Cholesky>

namespace cradle {

struct SymmetricSolver::Factors {
  Eigen::LDLT<Eigen::MatrixXd> ldlt;
};

SymmetricSolver::SymmetricSolver(const Eigen::MatrixXd& matrix)
    : factors_(std::make_unique<Factors>(Factors{Eigen::LDLT<Eigen::MatrixXd>(matrix)})) {}

SymmetricSolver::~SymmetricSolver() = default;

Eigen::VectorXd SymmetricSolver::solve(const Eigen::VectorXd& right) const {
  return factors_->ldlt.solve(right);
}

Eigen::MatrixXd SymmetricSolver::solve_columns(const Eigen::MatrixXd& right) const {
  Eigen::MatrixXd solution(right.rows(), right.cols());
  for (Eigen::Index i = 0; i < right.cols(); ++i) solution.col(i) = solve(right.col(i));
  return solution;
}

Eigen::MatrixXd SymmetricSolver::inverse() const {
  return solve_columns(Eigen::MatrixXd::Identity(factors_->ldlt.rows(), factors_->ldlt.cols()));
}

Eigen::VectorXd SymmetricSolver::pivots() const { return factors_->ldlt.vectorD(); }

void solve_with_ridge(int size, const double* matrix, const double* right, double ridge, double* solution) {
  Eigen::MatrixXd ridged = Eigen::MatrixXd::Map(matrix, size, size);
  ridged.diagonal().array() += ridge;
  Eigen::VectorXd::Map(solution, size) = SymmetricSolver(ridged).solve(Eigen::VectorXd::Map(right, size));
}

}  // namespace cradle
