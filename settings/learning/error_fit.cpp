#include "settings/learning/error_fit.h"

#include <algorithm>
#include <map>

#include "core/fitting/normal_equations.h"

namespace cradle {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr std::array kGeneratorDials{Setting::machine_root_angle,
                                     Setting::machine_center_to_back,
                                     Setting::sliding_base,
                                     Setting::blank_offset,
                                     Setting::eccentric_angle,
                                     Setting::cradle_angle,
                                     Setting::swivel_angle,
                                     Setting::tilt_angle,
                                     Setting::radial,
                                     Setting::basic_cradle_angle,
                                     Setting::basic_swivel,
                                     Setting::basic_tilt};
constexpr std::array kFormateDials{Setting::machine_root_angle, Setting::machine_center_to_back,
                                   Setting::horizontal, Setting::vertical};
constexpr Eigen::Index kErrorCount = kGeneratorDials.size() + kFormateDials.size();

/// A set-up's own scatter, as a share of the likely error: of a dial, and of the cutter. The fit widens both
/// where the parts disagree by more.
constexpr double kDialScatter = 0.15;
constexpr double kCutterScatter = 0.3;
constexpr double kLeastNodeNoise = 0.5;
/// A part whose misfit is this many times the usual one begins to count for less.
constexpr double kOddMisfit = 4;
/// Among more parts than this, one part hardly moves the estimate that it is judged by.
constexpr std::size_t kMostLeftOutInTurn = 40;

/// The setting's index in an ErrorVector. It is negative for a setting of the cutter.
Eigen::Index place_in_error(Setting setting, bool by_slides) {
  const std::span<const Setting> dials =
      by_slides ? std::span<const Setting>(kFormateDials) : kGeneratorDials;
  const auto found = std::ranges::find(dials, setting);
  return found == dials.end() ? -1 : (by_slides ? std::ssize(kGeneratorDials) : 0) + (found - dials.begin());
}

SymmetricSolver with_prior(const MatrixXd& curvature) {
  return SymmetricSolver(curvature + MatrixXd::Identity(curvature.rows(), curvature.cols()));
}

/// The misfit for each degree of freedom, allowing for the uncertainty that the `others` leave.
double surprise_of(const WeighedPart& part, const ErrorCost& others) {
  const ErrorVector error = others.likeliest();
  const VectorXd gradient = part.misfit.linear - part.misfit.curvature * error;
  const double excused = gradient.dot(with_prior(others.curvature + part.misfit.curvature).solve(gradient));
  return (part.misfit.at(error) - excused) / part.freedom;
}

/// The lower median, and no less than the scatter that is assumed.
double usual_surprise(std::vector<double> surprises) {
  const auto middle = surprises.begin() + (std::ssize(surprises) - 1) / 2;
  std::ranges::nth_element(surprises, middle);
  return std::max(1.0, *middle);
}

std::vector<double> trust_by(std::vector<double> surprises, double usual, double power) {
  for (double& surprise : surprises)
    surprise = std::pow(kOddMisfit / std::max(kOddMisfit, surprise / usual), power);
  return surprises;
}

std::vector<double> shared_by_job(std::span<const WeighedPart> parts, std::vector<double> trust,
                                  double widening) {
  std::map<std::int64_t, double> of_job;
  for (std::size_t i = 0; i < parts.size(); ++i) of_job[parts[i].job] += trust[i];
  for (std::size_t i = 0; i < parts.size(); ++i) trust[i] /= widening * std::max(1.0, of_job[parts[i].job]);
  return trust;
}

std::vector<double> first_surprises(std::span<const WeighedPart> parts) {
  std::vector<double> surprises;
  surprises.reserve(parts.size());
  for (const WeighedPart& part : parts) surprises.push_back(part.first_surprise);
  return surprises;
}

/// What this error leaves of a job, as an RMS over its parts that is weighted by their trust.
double left_of_job(const ErrorFit& fit, const std::vector<std::size_t>& parts, const ErrorVector& error) {
  double squares = 0;
  double trust = 0;
  for (const std::size_t i : parts) {
    squares += fit.trust[i] * square(fit.parts[i].left_by(error));
    trust += fit.trust[i];
  }
  return std::sqrt(squares / trust);
}

std::map<std::int64_t, std::vector<std::size_t>> parts_by_job(std::span<const WeighedPart> parts) {
  std::map<std::int64_t, std::vector<std::size_t>> of_job;
  for (std::size_t i = 0; i < parts.size(); ++i) of_job[parts[i].job].push_back(i);
  return of_job;
}

}  // namespace

StandingError standing_error_of(const ErrorVector& error) {
  StandingError standing;
  const auto enter = [&](Setup& setup, Setting dial, bool by_slides) {
    const double share = error[place_in_error(dial, by_slides)];
    if (std::abs(share) > 1e-6) setup.set(dial, share * likely_error(dial));
  };
  for (const Setting dial : kGeneratorDials) enter(standing.dials, dial, false);
  for (const Setting dial : kFormateDials) enter(standing.formate, dial, true);
  return standing;
}

ErrorVector error_vector_of(const StandingError& standing) {
  ErrorVector error = ErrorVector::Zero(kErrorCount);
  const auto enter = [&](const Setup& setup, Setting dial, bool by_slides) {
    if (setup.has(dial)) error[place_in_error(dial, by_slides)] = setup.value(dial) / likely_error(dial);
  };
  for (const Setting dial : kGeneratorDials) enter(standing.dials, dial, false);
  for (const Setting dial : kFormateDials) enter(standing.formate, dial, true);
  return error;
}

ErrorCost::ErrorCost()
    : curvature(MatrixXd::Zero(kErrorCount, kErrorCount)), linear(VectorXd::Zero(kErrorCount)) {}

double ErrorCost::at(const ErrorVector& error) const {
  return std::max(0.0, constant - 2 * linear.dot(error) + error.dot(curvature * error));
}

ErrorCost& ErrorCost::add(double times, const ErrorCost& other) {
  curvature += times * other.curvature;
  linear += times * other.linear;
  constant += times * other.constant;
  return *this;
}

ErrorVector ErrorCost::likeliest() const { return with_prior(curvature).solve(linear); }

double ErrorCost::log_odds() const {
  const SymmetricSolver factors = with_prior(curvature);
  return (linear.dot(factors.solve(linear)) - factors.pivots().array().log().sum()) / 2;
}

WeighedPart::WeighedPart(std::int64_t of_job, const std::vector<CutEvidence>& cuts) : job(of_job) {
  for (const CutEvidence& cut : cuts) {
    const auto count = std::ssize(cut.settings);
    const MatrixXd products = MatrixXd::Map(cut.products.data(), count, count);
    const VectorXd projections = VectorXd::Map(cut.projections.data(), count);
    // What no setting explains, were each free to be ten times its likely error, is the noise.
    const MatrixXd loose =
        SymmetricSolver(products + 0.01 * square(kLeastNodeNoise) * MatrixXd::Identity(count, count))
            .inverse();
    const double noise_squares = std::max(0.0, cut.squares - projections.dot(loose * projections));
    const double shown = loose.cwiseProduct(products).sum();
    const double variance =
        std::max(square(kLeastNodeNoise), noise_squares / std::max(1.0, cut.nodes - shown));

    MatrixXd scattered = products;
    for (Eigen::Index i = 0; i < count; ++i)
      scattered(i, i) +=
          variance / square(info_of(cut.settings[i]).is_cutter() ? kCutterScatter : kDialScatter);
    const SymmetricSolver scatter(scattered);
    const VectorXd taken = scatter.solve(projections);
    const MatrixXd curvature = (products - products.lazyProduct(scatter.solve_columns(products))) / variance;
    const VectorXd linear = (projections - products * taken) / variance;
    for (Eigen::Index i = 0; i < count; ++i) {
      const Eigen::Index row = place_in_error(cut.settings[i], cut.by_slides);
      if (row < 0) continue;
      flank.linear[row] += projections[i];
      misfit.linear[row] += linear[i];
      for (Eigen::Index j = 0; j < count; ++j) {
        const Eigen::Index column = place_in_error(cut.settings[j], cut.by_slides);
        if (column < 0) continue;
        flank.curvature(row, column) += products(i, j);
        misfit.curvature(row, column) += curvature(i, j);
      }
    }
    flank.constant += cut.squares;
    misfit.constant += (cut.squares - projections.dot(taken) - noise_squares) / variance;
    nodes += cut.nodes;
    freedom += shown;
  }
  first_surprise = surprise_of(*this, {});
}

double WeighedPart::left_by(const ErrorVector& error) const { return std::sqrt(flank.at(error) / nodes); }

std::vector<double> first_weights(std::span<const WeighedPart> parts) {
  const std::vector<double> surprises = first_surprises(parts);
  return shared_by_job(parts, trust_by(surprises, usual_surprise(surprises), 1), 1);
}

ErrorFit::ErrorFit(std::span<const WeighedPart> of_parts) : parts(of_parts) {
  const auto of_job = parts_by_job(parts);
  std::vector<double> surprises = first_surprises(parts);
  for (int pass = 0; pass < 8; ++pass) {
    for (std::size_t i = 0; pass > 0 && i < parts.size(); ++i) {
      surprises[i] = parts.size() > kMostLeftOutInTurn
                         ? parts[i].misfit.at(error) / parts[i].freedom
                         : surprise_of(parts[i], ErrorCost(sum).add(-weights[i], parts[i].misfit));
    }
    widening = usual_surprise(surprises);
    trust = trust_by(surprises, widening, 2);
    weights = shared_by_job(parts, trust, widening);
    sum = {};
    for (std::size_t i = 0; i < parts.size(); ++i) sum.add(weights[i], parts[i].misfit);
    error = sum.likeliest();
  }
  for (const auto& [job, own] : of_job) {
    ErrorCost others = sum;
    for (const std::size_t i : own) others.add(-weights[i], parts[i].misfit);
    jobs.push_back({.job = job,
                    .parts = static_cast<int>(own.size()),
                    .before = left_of_job(*this, own, ErrorVector::Zero(kErrorCount)),
                    .after = left_of_job(*this, own, others.likeliest()),
                    .odd = std::ranges::all_of(own, [&](std::size_t i) { return is_odd(i); })});
  }
}

std::vector<double> ErrorFit::left_by(const ErrorVector& other) const {
  std::vector<double> left;
  auto result = jobs.begin();
  for (const auto& [job, own] : parts_by_job(parts)) {
    if (!(result++)->odd) left.push_back(left_of_job(*this, own, other));
  }
  return left;
}

}  // namespace cradle
