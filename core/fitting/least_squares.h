#pragma once

// The nonlinear least-squares fit that finds settings, corrections and alignments.

#include <functional>
#include <optional>
#include <vector>

namespace cradle {

/// Appends the residuals at `values` to an empty list, always the same number of them.
/// Returns false where they do not exist, and the fit then takes a shorter step.
using Residuals = std::function<bool(const std::vector<double>& values, std::vector<double>& residuals)>;

struct FitOptions {
  /// For each value, a change that matters about as much as the others'. Empty means 1 for all.
  std::vector<double> scales;
  int most_steps = 60;
  /// Stop when a step lowers the sum of squares by less than this share of it.
  double least_gain = 1e-8;
  /// The differencing step, as a share of each scale.
  double difference = 1e-6;
};

struct FitResult {
  std::vector<double> values;
  std::vector<double> residuals;
  double sum_of_squares = 0;
  int steps = 0;
  /// False when the steps ran out. The values are then the best found, and no minimum.
  bool converged = false;
};

/// Levenberg-Marquardt with forward differences and geodesic acceleration (Transtrum and Sethna, 2012). The
/// acceleration follows the long curved valleys that arise where two settings nearly undo each other.
/// The minimum is local. Values that the residuals do not determine stay near the start.
/// Empty when the residuals do not exist at the start.
std::optional<FitResult> fit_least_squares(const Residuals& residuals, std::vector<double> start,
                                           const FitOptions& options = {});

double root_mean_square(const std::vector<double>& values);
double mean_of(const std::vector<double>& values);

}  // namespace cradle
