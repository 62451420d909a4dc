#pragma once

// Estimates a machine's standing error from many parts, by Bayesian linear regression with a Gaussian prior.

#include <Eigen/Core>
#include <cstdint>
#include <span>
#include <vector>

#include "settings/learning/cut_evidence.h"

namespace cradle {

/// A standing error: each dial's, in units of its `likely_error`.
using ErrorVector = Eigen::VectorXd;
StandingError standing_error_of(const ErrorVector& error);
ErrorVector error_vector_of(const StandingError& standing);

/// The quadratic cost constant - 2 linearᵀe + eᵀ curvature e, for a standing error e.
struct ErrorCost {
  ErrorCost();

  Eigen::MatrixXd curvature;
  Eigen::VectorXd linear;
  double constant = 0;

  [[nodiscard]] double at(const ErrorVector& error) const;
  ErrorCost& add(double times, const ErrorCost& other);
  /// The maximum a posteriori error, and the log of the Bayes factor for a machine with an error against a
  /// true one.
  [[nodiscard]] ErrorVector likeliest() const;
  [[nodiscard]] double log_odds() const;
};

/// One inspected part. Each flank is J (standing error + that set-up's own scatter) + noise, and the scatter
/// includes the cutter.
struct WeighedPart {
  WeighedPart(std::int64_t of_job, const std::vector<CutEvidence>& cuts);

  std::int64_t job;
  /// The sum of squares over its nodes.
  ErrorCost flank;
  double nodes = 0;
  /// The chi-squared of generalised least squares, which has about `freedom` degrees of freedom.
  ErrorCost misfit;
  double freedom = 0;
  /// The chi-squared for each degree of freedom, where only the prior is known.
  double first_surprise = 0;

  /// What this standing error leaves unexplained, in micrometres RMS.
  [[nodiscard]] double left_by(const ErrorVector& error) const;
};

/// The standing error of parts from one spell of a machine. The fit is by iteratively reweighted least
/// squares. Odd parts count for less, and the parts of one job count together as one, since they share its
/// cutters.
struct ErrorFit {
  struct JobResult {
    std::int64_t job = 0;
    int parts = 0;
    /// What the machine added, and what an estimate from the other jobs leaves of it, in micrometres RMS.
    /// This is leave-one-out cross-validation.
    double before = 0;
    double after = 0;
    /// A job is odd if all its parts are.
    bool odd = false;
  };

  explicit ErrorFit(std::span<const WeighedPart> of_parts);

  std::span<const WeighedPart> parts;
  /// Each part's trust runs from 0 for a wild part to 1. Its weight is what it counts for in the sum.
  std::vector<double> trust;
  std::vector<double> weights;
  /// The scatter's variance, as a multiple of what is assumed.
  double widening = 1;
  ErrorCost sum;
  ErrorVector error;
  std::vector<JobResult> jobs;

  [[nodiscard]] bool is_odd(std::size_t part) const { return trust[part] < 0.25; }
  /// For each job that is not odd, what this error leaves.
  [[nodiscard]] std::vector<double> left_by(const ErrorVector& other) const;
};

/// How much each part counts before any is fitted, so that a wild one cannot lead a search.
std::vector<double> first_weights(std::span<const WeighedPart> parts);

}  // namespace cradle
