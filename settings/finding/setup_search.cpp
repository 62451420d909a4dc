#include "settings/finding/setup_search.h"

#include <algorithm>

namespace cradle {

Nearness Nearness::of(const MachineContext& context, Length ease_off, double rest) {
  const double limit = in_mm(context.limits.most_ease_off(context.blank));
  return {std::max(rest, in_mm(ease_off) / limit),
          std::max(rest, in_mm(ease_off) / std::min(kEaseOffTolerance, limit))};
}

bool Nearness::is_better_than(const Nearness& other, Margin margin) const {
  const bool passes = normalised_error < kPassingError;
  if (passes != (other.normalised_error < kPassingError) && normalised_error != residual) return passes;
  return residual < margin.share * other.residual - margin.gain;
}

void SetupSearch::offer(const std::optional<SetupAttempt>& attempt) {
  if (attempt && (!best_ || attempt->is_better_than(*best_, margins_.better))) best_.emplace(*attempt);
}

void SetupSearch::refine(const std::function<std::optional<SetupAttempt>(SetupAttempt)>& refined) {
  if (best_ && !is_good()) offer(refined(*best_));
}

void SetupSearch::run(const std::vector<Setup>& all_motions, std::size_t starts,
                      const std::function<void(const Setup& motions, std::size_t start)>& try_start) {
  for (const Setup& motions : all_motions) {
    for (std::size_t start = 0; start < starts; ++start) {
      try_start(motions, start);
      if (is_good()) return;
      if (best_ && (best_->residual < margins_.enough_starts || best_->normalised_error > margins_.hopeless))
        break;
    }
    if (best_ && best_->residual < margins_.enough_motions) return;
  }
}

std::vector<Bounds> looser_bounds(const Machine& machine) {
  const auto has_limit = [&](bool confirmed) {
    return std::ranges::any_of(machine.limits,
                               [&](const auto& limit) { return limit.second.confirmed == confirmed; });
  };
  std::vector<Bounds> looser;
  if (has_limit(false)) looser.push_back(Bounds::shop_limits);
  if (has_limit(true)) looser.push_back(Bounds::reach);
  if (machine.mechanism.radial == Mechanism::Radial::eccentric ||
      machine.mechanism.tilt == Mechanism::Tilt::wedge)
    looser.push_back(Bounds::none);
  return looser;
}

std::optional<SetupAttempt> best_giving_up_limits(
    const Machine& machine, const std::function<std::optional<SetupAttempt>(Bounds)>& best_within) {
  std::optional<SetupAttempt> found = best_within(Bounds::every_limit);
  for (const Bounds bounds : looser_bounds(machine)) {
    if (found && found->normalised_error < kPassingError) break;
    const std::optional<SetupAttempt> looser = best_within(bounds);
    if (looser && (!found || looser->normalised_error < kPassingError)) found.emplace(*looser);
  }
  return found;
}

}  // namespace cradle
