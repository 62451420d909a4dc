#pragma once

// The multi-start search behind every set-up that Cradle finds, copies or moves. A fit reaches only a local
// minimum, so several starts are fitted in turn, the plainest first. A later one is taken only if it is
// clearly better, and the search stops as soon as one is good.

#include <cmath>
#include <functional>
#include <optional>
#include <vector>

#include "settings/finding/setup_fit.h"

namespace cradle {

/// A set-up whose `normalised_error` is under this passes its verification after rounding too.
inline constexpr double kPassingError = 0.95;

/// A set-up is clearly better if its residual is under `share` times the other's, less `gain`.
struct Margin {
  double gain = 0;
  double share = 1;
};

/// How near a set-up is to what is wanted.
struct Nearness {
  /// The worst error, as a share of the limit at which the verification fails.
  double normalised_error = HUGE_VAL;
  /// What the search lowers. For a pinion it is the worst error again, but with the ease-off as a share of
  /// `kEaseOffTolerance`. A coarse set has a wider limit, and still gets the nearest fit.
  double residual = HUGE_VAL;

  /// The nearness of a search that has only one measure.
  static Nearness of(double residual) { return {residual, residual}; }
  /// The nearness of a pinion. `rest` is the worst share of any limit other than the ease-off's.
  static Nearness of(const MachineContext& context, Length ease_off, double rest);

  /// A set-up that passes is better than one that does not. Otherwise it must be nearer by the margin.
  [[nodiscard]] bool is_better_than(const Nearness& other, Margin margin) const;
};

/// One fitted set-up, with the fit that made it, so that it can be refined or rounded.
struct SetupAttempt : Nearness {
  Setup setup;
  SetupFit fit;
  /// Settings that this attempt does not move, besides those that the job holds.
  std::vector<Setting> fixed;
};

/// When a search takes a later attempt, and when it stops. The three bounds are on the best residual so far.
struct SearchMargins {
  Margin better;
  /// Under this, nothing more is tried.
  double good = 0;
  /// Under this, no further start is tried with the same motions.
  double enough_starts = 0;
  /// Under this, no further motion is taken up.
  double enough_motions = 0;
  /// With a `normalised_error` over this, no further start is tried either, since none would pass.
  double hopeless = HUGE_VAL;
};

class SetupSearch {
 public:
  explicit SetupSearch(const SearchMargins& margins, std::optional<SetupAttempt> first = {})
      : margins_(margins), best_(std::move(first)) {}

  [[nodiscard]] const std::optional<SetupAttempt>& best() const { return best_; }
  [[nodiscard]] bool is_good() const { return best_ && best_->residual < margins_.good; }

  /// Takes the attempt if it is the first, or clearly better than the best.
  void offer(const std::optional<SetupAttempt>& attempt);

  /// Offers what `refined` makes of the best attempt, unless there is none or it is good already.
  void refine(const std::function<std::optional<SetupAttempt>(SetupAttempt)>& refined);

  /// For each set of motions in turn, calls `try_start` with each start's number until a margin stops it.
  /// `try_start` offers its attempts.
  void run(const std::vector<Setup>& all_motions, std::size_t starts,
           const std::function<void(const Setup& motions, std::size_t start)>& try_start);

 private:
  SearchMargins margins_;
  std::optional<SetupAttempt> best_;
};

/// The bounds after `every_limit` that each let a fit on this machine go further than the one before.
std::vector<Bounds> looser_bounds(const Machine& machine);

/// The attempt that `best_within` gives for every limit. Limits are given up one kind at a time, and only for
/// an attempt that passes.
std::optional<SetupAttempt> best_giving_up_limits(
    const Machine& machine, const std::function<std::optional<SetupAttempt>(Bounds)>& best_within);

}  // namespace cradle
