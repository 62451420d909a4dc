#include "settings/copying/copied_setup.h"

#include <algorithm>
#include <numeric>

#include "core/error.h"
#include "core/fitting/least_squares.h"
#include "settings/finding/gear_setup.h"
#include "settings/finding/mesh_objective.h"
#include "settings/finding/pinion_start.h"

namespace cradle {
namespace {

/// No further setting is freed once the RMS residual is under this many micrometres.
constexpr double kCloseResidual = 0.8;

struct CopyAttempt {
  Setup setup;
  SetupFit fit;
  /// Settings that this attempt does not move, besides those that the job holds.
  std::vector<Setting> fixed;
  double residual = HUGE_VAL;
};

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

  [[nodiscard]] CopyAttempt starting_at(const Setup& start, Bounds bounds, std::vector<Setting> fixed) const {
    return {start,
            {context_,
             {},
             start,
             options_.effort == Effort::usual && context_.member == Member::pinion ? 4 : 0.15,
             bounds,
             30},
            std::move(fixed)};
  }

  /// A fit may bring back places that undercut had taken, and is then repeated with them.
  [[nodiscard]] CopyAttempt fitted(CopyAttempt attempt) const {
    attempt.residual = HUGE_VAL;
    for (int pass = 0; pass < 3; ++pass) {
      attempt.fit.residuals = objective_(attempt.setup);
      const auto found = attempt.fit.residuals
                             ? attempt.fit.fit(attempt.setup, free_in(attempt)(attempt.setup))
                             : std::nullopt;
      if (!found) break;
      attempt.setup = attempt.fit.centre_motions(*found, held_, info_of(cut_).sides, free_in(attempt));
      attempt.residual = residual_of(attempt.setup);
      if (std::abs(attempt.residual - residual_by(attempt.fit.residuals, attempt.setup)) < 0.01) break;
    }
    return attempt;
  }

  /// Takes the trial if it is clearly better.
  static void keep_better(std::optional<CopyAttempt>& best, const CopyAttempt& trial, double share = 0.8) {
    if (std::isfinite(trial.residual) && (!best || trial.residual < share * best->residual))
      best.emplace(trial);
  }
  static bool is_close(const std::optional<CopyAttempt>& best) {
    return best && best->residual < kCloseResidual;
  }

  /// Fixes the setting at this value, if that costs next to nothing. Returns whether the setting is now
  /// fixed.
  bool snap(std::optional<CopyAttempt>& best, Setting setting, double value) const {
    if (held_.has(setting)) return true;
    CopyAttempt trial = best.value();
    trial.setup.set(setting, value);
    trial.fixed.push_back(setting);
    const CopyAttempt found = fitted(trial);
    if (!(square(found.residual) < square(1.1 * best->residual) + square(0.5))) return false;
    best.emplace(found);
    return true;
  }

  /// A blade's curvature acts nearly in proportion, so one trial shows the best.
  void try_curved_blade(std::optional<CopyAttempt>& best) const {
    if (!best || best->residual < 2.5 * kCloseResidual || held_.cutter().settings().size() > 1) return;
    const double module = in_mm(context_.blank.mean_normal_module);
    const auto with = [&](double curvature) {
      CopyAttempt trial = *best;
      trial.setup.set(Setting::blade_radius, 10 * std::round(0.1 / curvature))
          .set(Setting::blade_reference_depth,
               context_.nearest_settable(Setting::blade_reference_depth, 1.1 * module));
      return fitted(trial);
    };
    const double probe = 1 / (400 * module);
    const CopyAttempt probed = with(probe);
    std::vector<double> straight;
    std::vector<double> change;
    if (!std::isfinite(probed.residual) || !best->fit.residuals(best->setup, straight) ||
        !probed.fit.residuals(probed.setup, change))
      return;
    std::ranges::transform(straight, change, change.begin(), std::minus());
    const double curvature = probe *
                             std::inner_product(straight.begin(), straight.end(), change.begin(), 0.0) /
                             std::inner_product(change.begin(), change.end(), change.begin(), 1e-9);
    if (std::abs(curvature) > 1e-5 && std::abs(curvature) < 1 / (20 * module))
      keep_better(best, with(curvature), 0.6);
  }

  [[nodiscard]] std::optional<CopiedSetup> finished(const std::optional<CopyAttempt>& best) const {
    if (!best || std::isinf(best->residual)) return std::nullopt;
    if (!options_.settable) return CopiedSetup{best->setup, best->residual};
    const std::optional<Setup> setup = best->fit.settable(best->setup, held_, cut_, free_in(*best));
    if (!setup) return std::nullopt;
    return CopiedSetup{Setup(*setup).set(options_.held), residual_of(*setup)};
  }

  [[nodiscard]] FreeSettings free_in(const CopyAttempt& attempt) const {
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

std::optional<CopyAttempt> gear_attempts(const MachineContext& context, const CopyFits& fits,
                                         const Setup& start, Effort effort, Bounds bounds) {
  using enum Setting;
  std::vector<Setting> upright;
  if (start.value(basic_tilt) == 0) upright.push_back(basic_tilt);
  std::vector<Setting> usual = upright;
  if (start.is_generated()) usual.insert(usual.end(), {ratio_of_roll, blank_offset, machine_center_to_back});
  std::optional<CopyAttempt> best;
  CopyFits::keep_better(best, fits.fitted(fits.starting_at(start, bounds, usual)));
  if (!best || !start.is_generated() || effort == Effort::usual) return best;

  const auto widen = [&](const Setup& more, std::vector<Setting> fixed, double regularisation_weight) {
    if (CopyFits::is_close(best)) return;
    CopyAttempt trial = *best;
    trial.fit.regularisation_weight = regularisation_weight;
    trial.fixed = std::move(fixed);
    CopyFits::keep_better(best, fits.fitted({Setup(trial.setup).set(more), trial.fit, trial.fixed}));
  };
  widen({}, upright, 0.15);
  if (effort == Effort::upright) return best;
  widen({}, upright, 0.02);
  if (!upright.empty() && !must_stand_upright(context, fits.held())) {
    const double across = in_radians(context.work().spiral_angle) * hand_sign(context.work().hand);
    widen(Setup().set(basic_tilt, 0.5 * kDegree).set(basic_swivel, start.value(basic_cradle_angle) - across),
          {}, 0.05);
  }
  for (const Setup& motions : motions_to_try(context.machine, fits.held())) {
    if (motions != Setup()) widen(motions, best->fixed, 0.05);
  }
  return best;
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

std::optional<CopyAttempt> pinion_attempts_from(const MachineContext& context, const CopyFits& fits,
                                                const FlankObjective& objective, const Setup& guess,
                                                Effort effort, Bounds bounds) {
  std::optional<Setup> start = Setup(guess).set(fits.held());
  if (must_stand_upright(context, fits.held())) {
    CopyAttempt tilted = fits.starting_at(*start, bounds, {});
    tilted.fit.residuals = objective(*start);
    start = tilted.fit.residuals ? tilted.fit.stand_upright(*start, fits.free_in(tilted)) : std::nullopt;
  }
  std::optional<CopyAttempt> best;
  // The customary blade angle is tried first, since a shop is likely to have it.
  if (start)
    CopyFits::keep_better(best, fits.fitted(fits.starting_at(*start, bounds, {Setting::blade_angle})));
  for (const double regularisation_weight : {0.05, 0.005}) {
    if (!best || CopyFits::is_close(best) || effort == Effort::usual) break;
    CopyAttempt trial = *best;
    trial.fixed.clear();
    trial.fit.regularisation_weight = regularisation_weight;
    CopyFits::keep_better(best, fits.fitted(trial));
  }
  return best;
}

std::optional<CopyAttempt> pinion_attempts(const MachineContext& context, Side side, const CopyFits& fits,
                                           const FlankObjective& objective, Effort effort, Bounds bounds) {
  const GearCut likely = context.blank.design.gear_cut;
  const GearCut other = likely == GearCut::formate ? GearCut::generated : GearCut::formate;
  std::optional<CopyAttempt> best;
  for (const Setup& motions : motions_to_try(context.machine, fits.held())) {
    for (const auto& [gear_cut, shift] : {std::pair{likely, 0}, {other, 0}, {likely, 8}}) {
      const std::optional<Setup> guess =
          start_as_mate_of(context, gear_cut, side, fits.held(), degrees(shift));
      const auto found =
          guess ? pinion_attempts_from(context, fits, objective, Setup(*guess).set(motions), effort, bounds)
                : std::nullopt;
      if (found) CopyFits::keep_better(best, *found);
      if (CopyFits::is_close(best) || (best && effort == Effort::usual && best->residual < 40)) return best;
      if (best && best->residual < 2 * kCloseResidual) break;
    }
    if (best && (effort != Effort::all || best->residual < 2 * kCloseResidual)) break;
  }
  return best;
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
  std::optional<CopyAttempt> best = gear_attempts(context, fits, start, options.effort, Bounds::shop_limits);
  if (options.effort == Effort::all) fits.try_curved_blade(best);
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
  std::optional<CopyAttempt> best =
      pinion_attempts(context, side, fits, objective, options.effort, Bounds::every_limit);
  // An unconfirmed limit only warns, and is given up for a clearly better flank.
  if (options.effort == Effort::all &&
      !(best && best->residual * kMicron / kEaseOffTolerance < kPassingError) &&
      std::ranges::count(looser_bounds(context.machine), Bounds::shop_limits) > 0) {
    if (const auto looser =
            pinion_attempts(context, side, fits, objective, options.effort, Bounds::shop_limits))
      CopyFits::keep_better(best, *looser, 0.6);
  }
  if (options.effort == Effort::all) fits.try_curved_blade(best);
  return fits.finished(best);
}

}  // namespace cradle
