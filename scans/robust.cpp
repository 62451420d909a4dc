#include "scans/robust.h"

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

/// Moves the values that are less than `pivot` to the front, and returns the end of those. This is Lomuto's
/// partition with no branch, which is several times as quick on noise as the standard library's.
double* partition_below(double* first, const double* end, double pivot) {
  double* below = first;
  for (double* next = first; next != end; ++next) {
    const double value = *next;
    *next = *below;
    *below = value;
    below += static_cast<std::ptrdiff_t>(value < pivot);
  }
  return below;
}

}  // namespace

double quantile_of(std::vector<double> values, double share) {
  if (values.empty()) return 0;
  double* first = values.data();
  double* end = first + values.size();
  double* at = first + std::lround(share * (values.size() - 1));
  // Quickselect narrows the range. The library finishes, and takes over early if the pivots are poor.
  for (int round = 0; round < 16 && end - first > 16; ++round) {
    const auto [low, high] = std::minmax(*first, *(end - 1));
    double* split = partition_below(first, end, std::clamp(first[(end - first) / 2], low, high));
    if (split == first) break;
    (at < split ? end : first) = split;
  }
  std::nth_element(first, at, end);
  return *at;
}

double spread_of(std::vector<double> residuals) {
  for (double& residual : residuals) residual = std::abs(residual);
  return 1.4826 * median_of(std::move(residuals));
}

PrincipalAxes::PrincipalAxes(const Eigen::Matrix3d& scatter) {
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver;
  solver.computeDirect(scatter);
  directions = solver.eigenvectors();
  spreads = solver.eigenvalues();
}

PrincipalAxes::PrincipalAxes(const std::vector<Vec3>& points) : PrincipalAxes(scatter_about_mean(points)) {}

}  // namespace cradle
