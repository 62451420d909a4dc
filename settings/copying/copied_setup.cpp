#include "settings/copying/copied_setup.h"

#include <algorithm>
#include <numeric>

#include "core/error.h"
#include "core/fitting/least_squares.h"
#include "settings/finding/gear_setup.h"
#include "settings/finding/mesh_objective.h"
#include "settings/finding/pinion_start.h"
#include "settings/finding/rounding.h"
#include "settings/finding/setup_search.h"

namespace cradle {
namespace {

/// No further setting is freed once the RMS residual is under this many micrometres.
constexpr double kCloseResidual = 0.8;
/// With the usual effort, the first pinion that comes within this many micrometres will do.
constexpr double kGoodUsualResidual = 40;
constexpr SearchMargins kCopyMargins{.better = {.share = 0.8}, .good = kCloseResidual};
/// A curved blade, or a setting past an unconfirmed limit, must gain more than a plain setting does.
constexpr SearchMargins kMarginsOfUnusualCopy{.better = {.share = 0.6}};

/// The fits that both members' searches are made of.
class CopyFits {
 public:
  CopyFits(const MachineContext& context, const FlankObjective& objective, const CopyOptions& options,
           CutKind cut)
      : context_(context),
        objective_(objective),
        held_(without_toprem(options.held)),
        options_(options),
        cut_(cut) {}

  [[nodiscard]] SetupAttempt starting_at(const Setup& start, Bounds bounds,
                                         std::vector<Setting> fixed) const {
    return {{},
            start,
            {context_,
             {},
             start,
             options_.effort == Effort::usual && context_.member == Member::pinion ? 4 : 0.15,
             bounds,
             30},
            std::move(fixed)};
  }

  /// A fit may bring back places that undercut had taken, and is then repeated with them.
  [[nodiscard]] std::optional<SetupAttempt> fitted(SetupAttempt attempt) const {
    double residual = HUGE_VAL;
    for (int pass = 0; pass < 3; ++pass) {
      attempt.fit.residuals = objective_(attempt.setup);
      const auto found = attempt.fit.residuals
                             ? attempt.fit.fit(attempt.setup, free_in(attempt)(attempt.setup))
                             : std::nullopt;
      if (!found) break;
      attempt.setup = attempt.fit.centre_motions(*found, held_, info_of(cut_).sides, free_in(attempt));
      residual = residual_of(attempt.setup);
      if (std::abs(residual - residual_by(attempt.fit.residuals, attempt.setup)) < 0.01) break;
    }
    static_cast<Nearness&>(attempt) = Nearness::of(residual);
    return std::isfinite(residual) ? std::optional(attempt) : std::nullopt;
  }

  /// Fixes the setting at this value, if that costs next to nothing. Returns whether the setting is now
  /// fixed.
  bool snap(std::optional<SetupAttempt>& best, Setting setting, double value) const {
    if (held_.has(setting)) return true;
    SetupAttempt trial = best.value();
    trial.setup.set(setting, value);
    trial.fixed.push_back(setting);
    const std::optional<SetupAttempt> found = fitted(trial);
    if (!found || square(found->residual) >= square(1.1 * best->residual) + square(0.5)) return false;
    best.emplace(*found);
    return true;
  }

  /// A blade's curvature acts nearly in proportion, so one trial shows the best.
  [[nodiscard]] std::optional<SetupAttempt> with_curved_blade_if_better(
      const std::optional<SetupAttempt>& best) const {
    if (!best || best->residual < 2.5 * kCloseResidual || held_.cutter().settings().size() > 1) return best;
    const double module = in_mm(context_.blank.mean_normal_module);
    const auto with = [&](double curvature) {
      SetupAttempt trial = *best;
      trial.setup.set(Setting::blade_radius, 10 * std::round(0.1 / curvature))
          .set(Setting::blade_reference_depth,
               context_.nearest_settable(Setting::blade_reference_depth, 1.1 * module));
      return fitted(trial);
    };
    const double probe = 1 / (400 * module);
    const std::optional<SetupAttempt> probed = with(probe);
    std::vector<double> straight;
    std::vector<double> change;
    if (!probed || !best->fit.residuals(best->setup, straight) ||
        !probed->fit.residuals(probed->setup, change))
      return best;
    std::ranges::transform(straight, change, change.begin(), std::minus());
    const double curvature = probe *
                             std::inner_product(straight.begin(), straight.end(), change.begin(), 0.0) /
                             std::inner_product(change.begin(), change.end(), change.begin(), 1e-9);
    SetupSearch search(kMarginsOfUnusualCopy, best);
    if (std::abs(curvature) > 1e-5 && std::abs(curvature) < 1 / (20 * module)) search.offer(with(curvature));
    return search.best();
  }

  [[nodiscard]] std::optional<CopiedSetup> finished(const std::optional<SetupAttempt>& best) const {
    if (!best) return std::nullopt;
    if (!options_.settable) return CopiedSetup{best->setup, best->residual};
    // A gear's worn flank counts for little in the fit, and rounding must not trade its shape for a small
    // gain.
    RoundingOptions rounding;
    if (context_.member == Member::gear) rounding.stay = kFirmStay;
    const std::optional<Setup> setup =
        settable_setup(best->fit, best->setup, held_, cut_, free_in(*best), rounding);
    if (!setup) return std::nullopt;
    return CopiedSetup{Setup(*setup).set(options_.held), residual_of(*setup)};
  }

  [[nodiscard]] FreeSettings free_in(const SetupAttempt& attempt) const {
    return [this, fixed = attempt.fixed](const Setup& setup) {
      const auto is_fixed = [&](Setting setting) { return std::ranges::count(fixed, setting) > 0; };
      std::vector<Setting> free = settings_to_move(setup, held_, is_fixed(Setting::basic_tilt));
      if (setup.has(Setting::cutter_diameter) && !held_.has(Setting::cutter_diameter))
        free.push_back(Setting::cutter_diameter);
      std::erase_if(free, is_fixed);
      return free;
    };
  }

  [[nodiscard]] const Setup& held() const { return held_; }

 private:
  static double residual_by(const SetupResiduals& residuals, const Setup& setup) {
    std::vector<double> values;
    return residuals && residuals(setup, values) ? root_mean_square(values) : HUGE_VAL;
  }
  [[nodiscard]] double residual_of(const Setup& setup) const { return residual_by(objective_(setup), setup); }

  const MachineContext& context_;
  const FlankObjective& objective_;
  Setup held_;
  const CopyOptions& options_;
  CutKind cut_;
};

std::optional<SetupAttempt> gear_attempts(const MachineContext& context, const CopyFits& fits,
                                          const Setup& start, Effort effort, Bounds bounds) {
  using enum Setting;
  std::vector<Setting> upright;
  if (start.value(basic_tilt) == 0) upright.push_back(basic_tilt);
  std::vector<Setting> usual = upright;
  if (start.is_generated()) usual.insert(usual.end(), {ratio_of_roll, blank_offset, machine_center_to_back});
  SetupSearch search(kCopyMargins, fits.fitted(fits.starting_at(start, bounds, usual)));
  if (!search.best() || !start.is_generated() || effort == Effort::usual) return search.best();

  const auto widen = [&](const Setup& more, const std::vector<Setting>& fixed, double regularisation_weight) {
    search.refine([&](SetupAttempt trial) {
      trial.setup.set(more);
      trial.fit.regularisation_weight = regularisation_weight;
      trial.fixed = fixed;
      return fits.fitted(trial);
    });
  };
  widen({}, upright, 0.15);
  if (effort == Effort::upright) return search.best();
  widen({}, upright, 0.02);
  if (!upright.empty() && !must_stand_upright(context, fits.held())) {
    const double across = in_radians(context.work().spiral_angle) * hand_sign(context.work().hand);
    widen(Setup().set(basic_tilt, 0.5 * kDegree).set(basic_swivel, start.value(basic_cradle_angle) - across),
          {}, 0.05);
  }
  for (const Setup& motions : motions_to_try(context.machine, fits.held())) {
    if (motions != Setup()) widen(motions, search.best()->fixed, 0.05);
  }
  return search.best();
}

/// A usual gear of either kind gives the pinion a start.
std::optional<Setup> start_as_mate_of(const MachineContext& context, GearCut gear_cut, Side side,
                                      const Setup& held, Angle shift) {
  Blank blank = context.blank;
  blank.design.gear_cut = gear_cut;
  const MachineContext gear(*built_in_machine_named("basic"), blank, Member::gear, context.units);
  try {
    const auto flank = gear.flank(find_gear_setup(gear, {}), opposite(side));
    return flank ? pinion_start({context.machine, blank, Member::pinion, context.units}, *flank, held, shift)
                 : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;  // there is no such gear, and the other kind is tried
  }
}

std::optional<SetupAttempt> pinion_attempts_from(const MachineContext& context, const CopyFits& fits,
                                                 const FlankObjective& objective, const Setup& guess,
                                                 Effort effort, Bounds bounds) {
  std::optional<Setup> start = Setup(guess).set(fits.held());
  if (must_stand_upright(context, fits.held())) {
    SetupAttempt tilted = fits.starting_at(*start, bounds, {});
    tilted.fit.residuals = objective(*start);
    start = tilted.fit.residuals ? tilted.fit.stand_upright(*start, fits.free_in(tilted)) : std::nullopt;
  }
  if (!start) return std::nullopt;
  // The customary blade angle is tried first, since a shop is likely to have it.
  SetupSearch search(kCopyMargins, fits.fitted(fits.starting_at(*start, bounds, {Setting::blade_angle})));
  if (effort == Effort::usual) return search.best();
  for (const double regularisation_weight : {0.05, 0.005}) {
    search.refine([&](SetupAttempt trial) {
      trial.fixed.clear();
      trial.fit.regularisation_weight = regularisation_weight;
      return fits.fitted(trial);
    });
  }
  return search.best();
}

std::optional<SetupAttempt> pinion_attempts(const MachineContext& context, Side side, const CopyFits& fits,
                                            const FlankObjective& objective, Effort effort, Bounds bounds) {
  const GearCut likely = context.blank.design.gear_cut;
  const GearCut other = likely == GearCut::formate ? GearCut::generated : GearCut::formate;
  const std::array<std::pair<GearCut, Angle>, 3> starts{{{likely, {}}, {other, {}}, {likely, degrees(8)}}};
  SetupSearch search({.better = kCopyMargins.better,
                      .good = effort == Effort::usual ? kGoodUsualResidual : kCloseResidual,
                      .enough_starts = 2 * kCloseResidual,
                      .enough_motions = effort == Effort::all ? 2 * kCloseResidual : HUGE_VAL});
  search.run(
      motions_to_try(context.machine, fits.held()), starts.size(),
      [&](const Setup& motions, std::size_t start) {
        const auto [gear_cut, shift] = starts.at(start);
        if (std::optional<Setup> guess = start_as_mate_of(context, gear_cut, side, fits.held(), shift))
          search.offer(pinion_attempts_from(context, fits, objective, guess->set(motions), effort, bounds));
      });
  return search.best();
}

}  // namespace

std::optional<Length> standard_cutter_near(Length diameter, double share) {
  for (const double size :
       {1.1, 1.5, 2.0, 2.75, 3.5, 4.5, 5.0, 6.0, 7.5, 9.0, 10.5, 12.0, 14.0, 16.0, 18.0, 24.0}) {
    if (std::abs(in_mm(diameter) / (size * kInch) - 1) <= share) return inches(size);
  }
  return std::nullopt;
}

std::optional<CopiedSetup> copy_gear(const MachineContext& context, const FlankObjective& objective,
                                     const CopyOptions& options) {
  using enum Setting;
  const CopyFits fits(context, objective, options, CutKind::gear);
  const Setup usual = find_gear_setup(context, fits.held());
  const Setup start = usual.cutter().set(context.dials.setup_of(context.dials.basic(usual)));
  const std::optional<SetupAttempt> straight =
      gear_attempts(context, fits, start, options.effort, Bounds::shop_limits);
  std::optional<SetupAttempt> best =
      options.effort == Effort::all ? fits.with_curved_blade_if_better(straight) : straight;
  if (!best || !options.settable) return fits.finished(best);

  if (const auto standard = standard_cutter_near(best->setup.length(cutter_diameter), 0.03))
    fits.snap(best, cutter_diameter, in_mm(*standard));
  for (const Side side : kSides) {
    const double angle = best->setup.value(spread_blade_angle(side));
    for (const double step : {2.5 * kDegree, 0.5 * kDegree}) {
      const double round = nearest_multiple(angle, step);
      if (std::abs(round - angle) < 0.5 * kDegree && fits.snap(best, spread_blade_angle(side), round)) break;
    }
  }
  // The settings that a plain sheet leaves alone are moved only if rounding cannot do without them.
  std::optional<CopiedSetup> found = fits.finished(best);
  for (const std::vector<Setting>& more :
       {std::vector{ratio_of_roll}, {machine_center_to_back, blank_offset}}) {
    if (!start.is_generated() || (found && found->residual < kCloseResidual)) break;
    for (const Setting setting : more) std::erase(best->fixed, setting);
    const std::optional<CopiedSetup> freer = fits.finished(fits.fitted(*best));
    if (freer && (!found || freer->residual < 0.8 * found->residual)) found = freer;
  }
  return found;
}

std::optional<CopiedSetup> copy_pinion(const MachineContext& context, Side side,
                                       const FlankObjective& objective, const CopyOptions& options) {
  const CopyFits fits(context, objective, options, pinion_cut(side));
  const auto best_within = [&](Bounds bounds) {
    return pinion_attempts(context, side, fits, objective, options.effort, bounds);
  };
  SetupSearch search(kMarginsOfUnusualCopy, best_within(Bounds::every_limit));
  if (options.effort != Effort::all) return fits.finished(search.best());
  // An unconfirmed limit only warns, and is given up for a clearly better flank.
  const bool passes = search.best() && search.best()->residual * kMicron / kEaseOffTolerance < kPassingError;
  if (!passes && std::ranges::count(looser_bounds(context.machine), Bounds::shop_limits) > 0)
    search.offer(best_within(Bounds::shop_limits));
  return fits.finished(fits.with_curved_blade_if_better(search.best()));
}

}  // namespace cradle
