#include "settings/learning/learning.h"

#include <algorithm>
#include <numeric>
#include <set>

#include "core/fitting/least_squares.h"
#include "settings/learning/error_fit.h"

namespace cradle {
namespace {

using WeighedParts = std::span<const WeighedPart>;

/// A gain under this many micrometres RMS is not worth a dial's move.
constexpr double kLeastWorthLearning = 1;
/// A machine that adds less than this many micrometres RMS is true.
constexpr double kMostOfTrueMachine = 2.5;
/// A step or a drift must gain this many micrometres RMS.
constexpr double kLeastStep = 2;
constexpr double kLeastLogOdds = 5;
constexpr std::size_t kSplitsTried = 4;
/// A drift is looked for in this many jobs: enough to agree among themselves, and few enough that a long
/// history does not drown a slow drift.
constexpr std::size_t kLatestJobs = 4;

/// One figure of each job that is not odd.
std::vector<double> job_figures(const ErrorFit& fit, double ErrorFit::JobResult::*figure) {
  std::vector<double> figures;
  for (const ErrorFit::JobResult& job : fit.jobs) {
    if (!job.odd) figures.push_back(job.*figure);
  }
  return figures;
}

/// The share of a flank's error that may be left. Few jobs can agree by chance, so they must agree well, and
/// two more so where their parts scatter widely.
double most_left_among(std::size_t jobs, double widening) {
  return jobs == 2 && widening > 1 ? 0.35 : jobs < 4 ? 0.5 : jobs < 8 ? 0.65 : 0.8;
}

/// Whether the fit's own estimate suits its jobs, each left out in turn, clearly better than `other` does.
bool beats(const ErrorFit& fit, const ErrorVector& other, double least_gain) {
  const std::vector<double> own = job_figures(fit, &ErrorFit::JobResult::after);
  if (own.size() < 2 || 3 * own.size() < 2 * fit.jobs.size()) return false;
  const std::vector<double> by_other = fit.left_by(other);
  const std::size_t bettered =
      std::inner_product(own.begin(), own.end(), by_other.begin(), std::size_t{0}, std::plus(), std::less());
  return 3 * bettered > 2 * own.size() &&
         root_mean_square(own) < most_left_among(own.size(), fit.widening) * root_mean_square(by_other) &&
         root_mean_square(own) < root_mean_square(by_other) - least_gain;
}

/// The splits at which two errors explain most beyond what one does, best first.
std::vector<std::size_t> likely_splits(WeighedParts parts) {
  const std::vector<double> weights = first_weights(parts);
  ErrorCost later;
  for (std::size_t i = 0; i < parts.size(); ++i) later.add(weights[i], parts[i].misfit);
  const double as_one = later.log_odds();
  ErrorCost earlier;
  std::vector<std::pair<double, std::size_t>> splits;
  for (std::size_t i = 0; i + 2 < parts.size(); ++i) {
    earlier.add(weights[i], parts[i].misfit);
    later.add(-weights[i], parts[i].misfit);
    const double gain = earlier.log_odds() + later.log_odds() - as_one;
    if (i > 0 && gain > kLeastLogOdds) splits.emplace_back(-gain, i + 1);
  }
  std::ranges::sort(splits);
  std::vector<std::size_t> best;
  for (std::size_t i = 0; i < std::min(kSplitsTried, splits.size()); ++i) best.push_back(splits[i].second);
  return best;
}

/// Where the parts change over from being nearer one error to being nearer the other.
std::size_t change_over(WeighedParts parts, const ErrorVector& earlier, const ErrorVector& later) {
  std::size_t split = 0;
  double sum = 0;
  double least = 0;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    sum += std::log((1 + parts[i].left_by(earlier)) / (1 + parts[i].left_by(later)));
    if (sum >= least) continue;
    least = sum;
    split = i + 1;
  }
  return split;
}

bool is_step_between(const ErrorFit& earlier, const ErrorFit& later) {
  // A short spell may look steady by chance, so both are given the wider scatter.
  const auto widened = [&](const ErrorFit& fit) {
    return ErrorCost().add(fit.widening / std::max(earlier.widening, later.widening), fit.sum);
  };
  const double log_odds = widened(earlier).log_odds() + widened(later).log_odds() -
                          widened(earlier).add(1, widened(later)).log_odds();
  return log_odds > kLeastLogOdds && beats(earlier, later.error, kLeastStep) &&
         beats(later, earlier.error, kLeastStep);
}

/// Appends the steps in order, finding them by binary segmentation. `first` is the place of these parts among
/// all.
void find_steps(WeighedParts parts, std::size_t first, std::vector<std::size_t>& steps) {
  for (const std::size_t guess : likely_splits(parts)) {
    const std::size_t split =
        change_over(parts, ErrorFit(parts.first(guess)).error, ErrorFit(parts.subspan(guess)).error);
    if (split < 2 || split + 2 > parts.size()) continue;
    // Either side may hold further steps, so the spells that meet here are what is compared.
    std::vector<std::size_t> before;
    std::vector<std::size_t> after;
    find_steps(parts.first(split), first, before);
    find_steps(parts.subspan(split), first + split, after);
    const std::size_t from = before.empty() ? 0 : before.back() - first;
    const std::size_t to = after.empty() ? parts.size() : after.front() - first;
    const ErrorFit earlier(parts.subspan(from, split - from));
    const ErrorFit later(parts.subspan(split, to - split));
    const bool is_step = is_step_between(earlier, later);
    if (!is_step && before.empty() && after.empty()) continue;
    steps.insert(steps.end(), before.begin(), before.end());
    if (is_step) steps.push_back(first + split);
    steps.insert(steps.end(), after.begin(), after.end());
    return;
  }
}

Learning::Verdict verdict_on(const ErrorFit& fit) {
  using enum Learning::Verdict;
  const std::vector<double> before = job_figures(fit, &ErrorFit::JobResult::before);
  if (fit.jobs.size() < 2) return too_few_jobs;
  if (beats(fit, 0 * fit.error, kLeastWorthLearning) && fit.sum.log_odds() > kLeastLogOdds) return learned;
  return before.size() >= 2 && root_mean_square(before) < kMostOfTrueMachine ? is_true : unsupported;
}

WeighedParts parts_of_latest_jobs(WeighedParts parts) {
  std::set<std::int64_t> jobs;
  for (std::size_t count = 0; count < parts.size(); ++count) {
    jobs.insert(parts[parts.size() - 1 - count].job);
    if (jobs.size() > kLatestJobs) return parts.last(count);
  }
  return parts;
}

bool has_left(const ErrorFit& fit, const ErrorVector& cancelled) {
  ErrorCost beyond = fit.sum;
  beyond.linear -= beyond.curvature * cancelled;
  return beyond.log_odds() > kLeastLogOdds && beats(fit, cancelled, kLeastStep);
}

}  // namespace

Learning learn_standing_error(const std::vector<PartEvidence>& evidence, const StandingError& cancelled) {
  Learning learning;
  std::vector<WeighedPart> parts;
  parts.reserve(evidence.size());
  ErrorCost usual_flank;
  for (const PartEvidence& one : evidence) {
    const WeighedPart& part = parts.emplace_back(one.job, one.cuts);
    usual_flank.add(1 / part.nodes / static_cast<double>(evidence.size()), part.flank);
  }
  if (parts.empty()) return learning;
  const auto size_of = [&](const ErrorVector& error) {
    return mm(std::sqrt(std::abs(error.dot(usual_flank.curvature * error))) * kMicron);
  };

  std::vector<std::size_t> ends;
  find_steps(parts, 0, ends);
  ends.push_back(parts.size());
  ErrorVector earlier;
  for (const std::size_t end : ends) {
    const std::size_t first = learning.moments.size();
    const ErrorFit fit(WeighedParts(parts).subspan(first, end - first));
    if (first > 0) learning.steps.push_back({.part = first, .size = size_of(fit.error - earlier)});
    earlier = fit.error;
    ErrorCost so_far;
    for (std::size_t i = 0; i < fit.parts.size(); ++i) {
      so_far.add(fit.weights[i], fit.parts[i].misfit);
      learning.moments.push_back({.added = mm(fit.parts[i].left_by(0 * fit.error) * kMicron),
                                  .estimate = size_of(so_far.likeliest()),
                                  .odd = fit.is_odd(i)});
    }
    if (end < parts.size()) continue;

    const ErrorVector allowed_for = error_vector_of(cancelled);
    const auto look_for_drift = [&](const ErrorFit& since) {
      if (has_left(since, allowed_for))
        learning.drift = {.part = end - since.parts.size(), .size = size_of(since.error - allowed_for)};
    };
    look_for_drift(fit);
    if (fit.jobs.size() > kLatestJobs) look_for_drift(ErrorFit(parts_of_latest_jobs(fit.parts)));
    learning.verdict = verdict_on(fit);
    if (learning.verdict == Learning::Verdict::learned) learning.error = standing_error_of(fit.error);
    for (const ErrorFit::JobResult& job : fit.jobs)
      learning.jobs.push_back({.job = job.job,
                               .parts = job.parts,
                               .before = mm(job.before * kMicron),
                               .after = mm(job.after * kMicron),
                               .odd = job.odd});
    learning.before = mm(root_mean_square(job_figures(fit, &ErrorFit::JobResult::before)) * kMicron);
    learning.after = mm(root_mean_square(job_figures(fit, &ErrorFit::JobResult::after)) * kMicron);
  }
  return learning;
}

}  // namespace cradle
