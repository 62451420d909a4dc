#include "core/fitting/least_squares.h"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/fitting/normal_equations.h"

namespace cradle {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// The residuals as a function of the values divided by their scales.
class ScaledProblem {
 public:
  ScaledProblem(const Residuals& residuals, std::vector<double> scales)
      : residuals_(residuals), scales_(std::move(scales)) {}

  [[nodiscard]] std::vector<double> moved(std::vector<double> values, const VectorXd& step) const {
    for (std::size_t i = 0; i < values.size(); ++i) values[i] += step[static_cast<Index>(i)] * scales_[i];
    return values;
  }

  std::optional<VectorXd> at(const std::vector<double>& values) {
    buffer_.clear();
    if (!residuals_(values, buffer_)) return std::nullopt;
    VectorXd result = Eigen::Map<const VectorXd>(buffer_.data(), static_cast<Index>(buffer_.size()));
    if (!result.allFinite()) return std::nullopt;
    return result;
  }

  MatrixXd jacobian(const std::vector<double>& values, const VectorXd& here, double difference) {
    const auto count = static_cast<Index>(values.size());
    MatrixXd slopes = MatrixXd::Zero(here.size(), count);
    for (Index i = 0; i < count; ++i) {
      for (const double step : {difference, -difference}) {
        if (const auto there = at(moved(values, step * VectorXd::Unit(count, i)))) {
          slopes.col(i) = (*there - here) / step;
          break;
        }
      }
    }
    return slopes;
  }

 private:
  const Residuals& residuals_;
  std::vector<double> scales_;
  std::vector<double> buffer_;
};

}  // namespace

std::optional<FitResult> fit_least_squares(const Residuals& residuals, std::vector<double> start,
                                           const FitOptions& options) {
  ScaledProblem problem(residuals,
                        options.scales.empty() ? std::vector<double>(start.size(), 1) : options.scales);
  std::optional<VectorXd> here = problem.at(start);
  if (!here) return std::nullopt;

  FitResult result{.values = std::move(start)};
  result.converged = result.values.empty();
  double damping = 0;
  for (; !result.converged && result.steps < options.most_steps; ++result.steps) {
    const MatrixXd slopes = problem.jacobian(result.values, *here, options.difference);
    const MatrixXd normal = slopes.transpose().lazyProduct(slopes);
    const double stiffest = std::max(normal.diagonal().maxCoeff(), 1e-300);
    damping = result.steps == 0 ? 1e-7 * stiffest : std::max(damping, 1e-14 * stiffest);
    const double before = here->squaredNorm();
    const VectorXd gradient = slopes.transpose() * *here;

    result.converged = true;  // unless some step gains enough
    for (int attempt = 0; attempt < 24; ++attempt, damping *= 5) {
      MatrixXd damped = normal;
      damped.diagonal().array() += damping;
      const SymmetricSolver solver(damped);
      VectorXd step = -solver.solve(gradient);
      if (step.norm() < 1e-14) break;

      constexpr double kProbe = 0.1;
      const auto probe = problem.at(problem.moved(result.values, kProbe * step));
      if (!probe) continue;
      const VectorXd bend = ((*probe - *here) / kProbe - slopes * step) / kProbe;
      const VectorXd correction = -solver.solve(slopes.transpose() * bend);
      if (correction.norm() < 0.5 * step.norm()) step += correction;

      std::vector<double> values = problem.moved(result.values, step);
      std::optional<VectorXd> there = problem.at(values);
      if (!there || there->squaredNorm() >= before) continue;
      result.values = std::move(values);
      here = std::move(there);
      result.converged = before - here->squaredNorm() < options.least_gain * before;
      damping /= 10;
      break;
    }
  }
  result.residuals.assign(here->begin(), here->end());
  result.sum_of_squares = here->squaredNorm();
  return result;
}

double root_mean_square(const std::vector<double>& values) {
  if (values.empty()) return 0;
  return std::sqrt(std::inner_product(values.begin(), values.end(), values.begin(), 0.0) /
                   static_cast<double>(values.size()));
}

double mean_of(const std::vector<double>& values) {
  return values.empty()
             ? 0
             : std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

}  // namespace cradle
