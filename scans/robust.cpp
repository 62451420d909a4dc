#include "scans/robust.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <algorithm>

namespace cradle {
namespace {

Eigen::Matrix3d scatter_about_mean(const std::vector<Vec3>& points) {
  Vec3 mean = Vec3::Zero();
  for (const Vec3& point : points) mean += point / points.size();
  Eigen::Matrix3d scatter = Eigen::Matrix3d::Zero();
  for (const Vec3& point : points) scatter += (point - mean) * (point - mean).transpose();
  return scatter / std::max<std::size_t>(points.size(), 1);
}

}  // namespace

double quantile_of(std::vector<double> values, double share) {
  if (values.empty()) return 0;
  const auto at = values.begin() + std::lround(share * (values.size() - 1));
  std::nth_element(values.begin(), at, values.end());
  return *at;
}

double spread_of(std::vector<double> residuals) {
  for (double& residual : residuals) residual = std::abs(residual);
  return 1.4826 * median_of(std::move(residuals));
}

Eigen::MatrixXd solve_symmetric(const Eigen::MatrixXd& matrix, const Eigen::MatrixXd& right) {
  return matrix.ldlt().solve(right);
}

PrincipalAxes::PrincipalAxes(const Eigen::Matrix3d& scatter) {
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver;
  solver.computeDirect(scatter);
  directions = solver.eigenvectors();
  spreads = solver.eigenvalues();
}

PrincipalAxes::PrincipalAxes(const std::vector<Vec3>& points) : PrincipalAxes(scatter_about_mean(points)) {}

}  // namespace cradle
