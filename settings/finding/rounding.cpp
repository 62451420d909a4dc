#include "settings/finding/rounding.h"

#include <algorithm>
#include <numeric>

#include "core/fitting/whole_steps.h"

namespace cradle {
namespace {

/// The linear model ranks roundings only approximately, so several are tried on the real flank.
constexpr std::size_t kRoundingsTried = 8;
/// Each dial goes to its nearest step, unless another rounding lowers the sum of squares by this much. So a
/// set-up that can be set as it is comes back unchanged.
constexpr double kLeastRoundingGain = 0.05;

std::optional<Setup> in_whole_steps(const SetupFit& fit, const Setup& exact,
                                    const std::vector<Setting>& dials, const RoundingOptions& options) {
  const MachineContext& context = fit.context;
  const auto origin = [&](Setting dial) { return options.by_steps ? fit.anchor.value(dial) : 0; };
  const auto setup_with = [&](const std::vector<double>& steps) {
    Setup setup = exact;
    for (std::size_t i = 0; i < dials.size(); ++i)
      setup.set(dials[i], origin(dials[i]) + steps[i] * context.machine.step(dials[i], context.units));
    return setup;
  };
  std::vector<double> steps;
  steps.reserve(dials.size());
  for (const Setting dial : dials)
    steps.push_back((exact.value(dial) - origin(dial)) / context.machine.step(dial, context.units));

  const SetupResiduals of_fit = fit.penalised_residuals();
  const Posture unrounded = posture(context, exact);
  const Residuals residuals = [&](const std::vector<double>& trial, std::vector<double>& out) {
    const Setup setup = setup_with(trial);
    if (!of_fit(setup, out)) return false;
    const Posture here = posture(context, setup);
    for (std::size_t i = 0; i < here.size(); ++i) out.push_back(options.stay * (here[i] - unrounded[i]));
    // Nothing else holds the swivel of an upright cutter.
    for (std::size_t i = 0; i < trial.size(); ++i) out.push_back(0.01 * (trial[i] - steps[i]));
    return true;
  };
  // A control's steps are so fine that a search would move the settings for a gain that nobody could measure.
  const bool is_fine = context.machine.mechanism.cnc && context.machine.steps.empty();
  std::vector<std::vector<double>> roundings;
  if (!is_fine) roundings = best_whole_steps(residuals, steps, kRoundingsTried);
  for (double& step : *roundings.insert(roundings.begin(), steps)) step = std::round(step);
  std::optional<Setup> best;
  double least = HUGE_VAL;
  for (const std::vector<double>& rounding : roundings) {
    std::vector<double> left;
    if (!residuals(rounding, left)) continue;
    const double cost = std::inner_product(left.begin(), left.end(), left.begin(), 0.0);
    if (!(cost < least - kLeastRoundingGain)) continue;
    least = cost;
    best = setup_with(rounding);
  }
  return best;
}

/// Tooling is chosen in this order: the blade angles, the rest of the cutter, and then the change gears.
int place_among_tooling(Setting setting) {
  return !info_of(setting).is_cutter() ? 2 : info_of(setting).is_angle() ? 0 : 1;
}

}  // namespace

std::optional<Setup> rounded_setup(const SetupFit& fit, const Setup& exact, std::vector<Setting> free,
                                   const RoundingOptions& options) {
  std::vector<Setting> tooling = free;
  std::erase_if(tooling, std::not_fn(is_tooling));
  std::ranges::stable_sort(tooling, {}, place_among_tooling);
  std::optional<Setup> found = exact;
  for (const Setting setting : tooling) {
    std::erase(free, setting);
    const double wanted = found->value(setting);
    const double nearest = fit.context.nearest_settable(setting, wanted);
    const bool stays = options.anchor_is_in_use &&
                       std::abs(fit.anchor.value(setting) - wanted) <= std::abs(nearest - wanted);
    found->set(setting, stays ? fit.anchor.value(setting) : nearest);
    found = options.refit ? options.refit(*found, free) : fit.fit(*found, free);
    if (!found) return std::nullopt;
  }
  if (!free.empty()) found = in_whole_steps(fit, *found, free, options);
  if (!found || options.by_steps) return found;
  // This brings a dial that has passed its zero back within one turn.
  for (const Setting dial : free) found->set(dial, fit.context.nearest_settable(dial, found->value(dial)));
  return found;
}

std::optional<Setup> settable_setup(const SetupFit& fit, const Setup& setup, const Setup& held, CutKind cut,
                                    const FreeSettings& free, const RoundingOptions& options) {
  const MachineContext& context = fit.context;
  Setup printed = context.printed_form(setup, held, cut);
  if (printed.has_motions()) printed = context.with_roll_centred(printed, held, info_of(cut).sides);
  // Centring the roll has rounded the cradle angle, which shapes a flank that is cut with motions.
  const std::optional<Setup> exact = printed.has_motions() ? fit.fit(printed, free(printed)) : printed;
  const std::optional<Setup> found =
      exact ? rounded_setup(fit, *exact, free(printed), options) : std::nullopt;
  if (!found) return std::nullopt;
  return context.with_roll_centred(context.with_tilt_positive(*found), held, info_of(cut).sides);
}

}  // namespace cradle
