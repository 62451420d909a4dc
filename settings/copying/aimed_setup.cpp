#include "settings/copying/aimed_setup.h"

#include <algorithm>
#include <numeric>

#include "core/error.h"
#include "core/least_squares.h"
#include "settings/finding/gear_setup.h"
#include "settings/finding/mesh_aim.h"
#include "settings/finding/pinion_start.h"

namespace cradle {
namespace {

/// In micrometres: no further freedom is taken up for a fit this good.
constexpr double kCloseAim = 0.8;

struct AimAttempt {
  Setup setup;
  SetupFit fit;
  /// Not moved, beyond what the job holds.
  std::vector<Setting> fixed;
  double miss = HUGE_VAL;
};

/// The fits that both members' searches are made of.
class AimFits {
 public:
  AimFits(const Station& station, const FlankAim& aim, const AimOptions& options, FinishingCut cut)
      : station_(station),
        aim_(aim),
        held_(without_toprem(options.held)),
        options_(options),
        cut_(std::move(cut)) {}

  [[nodiscard]] AimAttempt starting_at(const Setup& start, Bounds bounds, std::vector<Setting> fixed) const {
    return {start,
            {station_,
             {},
             start,
             options_.effort == Effort::usual && station_.member == Member::pinion ? 4 : 0.15,
             bounds,
             30},
            std::move(fixed)};
  }

  /// A fit may bring back places that undercut had taken, and is then repeated with them.
  [[nodiscard]] AimAttempt fitted(AimAttempt attempt) const {
    attempt.miss = HUGE_VAL;
    for (int pass = 0; pass < 3; ++pass) {
      attempt.fit.misses = aim_(attempt.setup);
      const auto found =
          attempt.fit.misses ? attempt.fit.fit(attempt.setup, free_in(attempt)(attempt.setup)) : std::nullopt;
      if (!found) break;
      attempt.setup = attempt.fit.centre_motions(*found, held_, cut_.sides, free_in(attempt));
      attempt.miss = miss_of(attempt.setup);
      if (std::abs(attempt.miss - miss_by(attempt.fit.misses, attempt.setup)) < 0.01) break;
    }
    return attempt;
  }

  /// Takes the trial if it is clearly better.
  static void keep_better(std::optional<AimAttempt>& best, const AimAttempt& trial, double share = 0.8) {
    if (std::isfinite(trial.miss) && (!best || trial.miss < share * best->miss)) best.emplace(trial);
  }
  static bool is_close(const std::optional<AimAttempt>& best) { return best && best->miss < kCloseAim; }

  /// With the setting fixed at this value, if that costs next to nothing.
  bool snap(std::optional<AimAttempt>& best, Setting setting, double value) const {
    if (held_.has(setting)) return true;
    AimAttempt trial = best.value();
    trial.setup.set(setting, value);
    trial.fixed.push_back(setting);
    const AimAttempt found = fitted(trial);
    if (!(square(found.miss) < square(1.1 * best->miss) + square(0.5))) return false;
    best.emplace(found);
    return true;
  }

  /// A blade's curvature acts nearly in proportion, so one trial shows the best.
  void try_curved_blade(std::optional<AimAttempt>& best) const {
    if (!best || best->miss < 2.5 * kCloseAim || held_.cutter().settings().size() > 1) return;
    const double module = in_mm(station_.blank.mean_normal_module);
    const auto with = [&](double curvature) {
      AimAttempt trial = *best;
      trial.setup.set(Setting::blade_radius, 10 * std::round(0.1 / curvature))
          .set(Setting::blade_reference_depth,
               station_.nearest_settable(Setting::blade_reference_depth, 1.1 * module));
      return fitted(trial);
    };
    const double probe = 1 / (400 * module);
    const AimAttempt probed = with(probe);
    std::vector<double> straight;
    std::vector<double> change;
    if (!std::isfinite(probed.miss) || !best->fit.misses(best->setup, straight) ||
        !probed.fit.misses(probed.setup, change))
      return;
    std::ranges::transform(straight, change, change.begin(), std::minus());
    const double curvature = probe *
                             std::inner_product(straight.begin(), straight.end(), change.begin(), 0.0) /
                             std::inner_product(change.begin(), change.end(), change.begin(), 1e-9);
    if (std::abs(curvature) > 1e-5 && std::abs(curvature) < 1 / (20 * module))
      keep_better(best, with(curvature), 0.6);
  }

  [[nodiscard]] std::optional<AimedSetup> finished(const std::optional<AimAttempt>& best) const {
    if (!best || std::isinf(best->miss)) return std::nullopt;
    if (!options_.settable) return AimedSetup{best->setup, best->miss};
    const std::optional<Setup> setup = best->fit.settable(best->setup, held_, cut_, free_in(*best));
    if (!setup) return std::nullopt;
    return AimedSetup{Setup(*setup).set(options_.held), miss_of(*setup)};
  }

  [[nodiscard]] FreeSettings free_in(const AimAttempt& attempt) const {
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
  static double miss_by(const SetupMisses& misses, const Setup& setup) {
    std::vector<double> values;
    return misses && misses(setup, values) ? root_mean_square(values) : HUGE_VAL;
  }
  [[nodiscard]] double miss_of(const Setup& setup) const { return miss_by(aim_(setup), setup); }

  const Station& station_;
  const FlankAim& aim_;
  Setup held_;
  const AimOptions& options_;
  FinishingCut cut_;
};

std::optional<AimAttempt> gear_attempts(const Station& station, const AimFits& fits, const Setup& start,
                                        Effort effort, Bounds bounds) {
  using enum Setting;
  std::vector<Setting> upright;
  if (start.value(basic_tilt) == 0) upright.push_back(basic_tilt);
  std::vector<Setting> usual = upright;
  if (start.is_generated()) usual.insert(usual.end(), {ratio_of_roll, blank_offset, machine_center_to_back});
  std::optional<AimAttempt> best;
  AimFits::keep_better(best, fits.fitted(fits.starting_at(start, bounds, usual)));
  if (!best || !start.is_generated() || effort == Effort::usual) return best;

  const auto widen = [&](const Setup& more, std::vector<Setting> fixed, double pull) {
    if (AimFits::is_close(best)) return;
    AimAttempt trial = *best;
    trial.fit.pull = pull;
    trial.fixed = std::move(fixed);
    AimFits::keep_better(best, fits.fitted({Setup(trial.setup).set(more), trial.fit, trial.fixed}));
  };
  widen({}, upright, 0.15);
  if (effort == Effort::upright) return best;
  widen({}, upright, 0.02);
  if (!upright.empty() && !must_stand_upright(station, fits.held())) {
    const double across = in_radians(station.work().spiral_angle) * hand_sign(station.work().hand);
    widen(Setup().set(basic_tilt, 0.5 * kDegree).set(basic_swivel, start.value(basic_cradle_angle) - across),
          {}, 0.05);
  }
  for (const Setup& motions : motions_to_try(station.machine, fits.held())) {
    if (motions != Setup()) widen(motions, best->fixed, 0.05);
  }
  return best;
}

/// A usual gear of either kind gives the pinion a start.
std::optional<Setup> start_as_mate_of(const Station& station, GearCut gear_cut, Side side, const Setup& held,
                                      Angle shift) {
  Blank blank = station.blank;
  blank.design.gear_cut = gear_cut;
  const Station gear(*built_in_machine_named("basic"), blank, Member::gear, station.units);
  try {
    const auto flank = gear.flank(find_gear_setup(gear, {}), opposite(side));
    return flank ? pinion_start({station.machine, blank, Member::pinion, station.units}, *flank, held, shift)
                 : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;  // there is no such gear, and the other kind is tried
  }
}

std::optional<AimAttempt> pinion_attempts_from(const Station& station, const AimFits& fits,
                                               const FlankAim& aim, const Setup& guess, Effort effort,
                                               Bounds bounds) {
  std::optional<Setup> start = Setup(guess).set(fits.held());
  if (must_stand_upright(station, fits.held())) {
    AimAttempt tilted = fits.starting_at(*start, bounds, {});
    tilted.fit.misses = aim(*start);
    start = tilted.fit.misses ? tilted.fit.stand_upright(*start, fits.free_in(tilted)) : std::nullopt;
  }
  std::optional<AimAttempt> best;
  // The customary blade angle is on the shelf.
  if (start)
    AimFits::keep_better(best, fits.fitted(fits.starting_at(*start, bounds, {Setting::blade_angle})));
  for (const double pull : {0.05, 0.005}) {
    if (!best || AimFits::is_close(best) || effort == Effort::usual) break;
    AimAttempt trial = *best;
    trial.fixed.clear();
    trial.fit.pull = pull;
    AimFits::keep_better(best, fits.fitted(trial));
  }
  return best;
}

std::optional<AimAttempt> pinion_attempts(const Station& station, Side side, const AimFits& fits,
                                          const FlankAim& aim, Effort effort, Bounds bounds) {
  const GearCut likely = station.blank.design.gear_cut;
  const GearCut other = likely == GearCut::formate ? GearCut::generated : GearCut::formate;
  std::optional<AimAttempt> best;
  for (const Setup& motions : motions_to_try(station.machine, fits.held())) {
    for (const auto& [gear_cut, shift] : {std::pair{likely, 0}, {other, 0}, {likely, 8}}) {
      const std::optional<Setup> guess =
          start_as_mate_of(station, gear_cut, side, fits.held(), degrees(shift));
      const auto found =
          guess ? pinion_attempts_from(station, fits, aim, Setup(*guess).set(motions), effort, bounds)
                : std::nullopt;
      if (found) AimFits::keep_better(best, *found);
      if (AimFits::is_close(best) || (best && effort == Effort::usual && best->miss < 40)) return best;
      if (best && best->miss < 2 * kCloseAim) break;
    }
    if (best && (effort != Effort::all || best->miss < 2 * kCloseAim)) break;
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

std::optional<AimedSetup> aim_gear(const Station& station, const FlankAim& aim, const AimOptions& options) {
  using enum Setting;
  const AimFits fits(station, aim, options, {"gear", Member::gear, {Side::concave, Side::convex}});
  const Setup usual = find_gear_setup(station, fits.held());
  const Setup start = usual.cutter().set(station.dials.setup_of(station.dials.basic(usual)));
  std::optional<AimAttempt> best = gear_attempts(station, fits, start, options.effort, Bounds::shop_limits);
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
  std::optional<AimedSetup> found = fits.finished(best);
  for (const std::vector<Setting>& more :
       {std::vector{ratio_of_roll}, {machine_center_to_back, blank_offset}}) {
    if (!start.is_generated() || (found && found->miss < kCloseAim)) break;
    for (const Setting setting : more) std::erase(best->fixed, setting);
    const std::optional<AimedSetup> freer = fits.finished(fits.fitted(*best));
    if (freer && (!found || freer->miss < 0.8 * found->miss)) found = freer;
  }
  return found;
}

std::optional<AimedSetup> aim_pinion(const Station& station, Side side, const FlankAim& aim,
                                     const AimOptions& options) {
  const AimFits fits(station, aim, options, {pinion_table(side), Member::pinion, {side}});
  std::optional<AimAttempt> best =
      pinion_attempts(station, side, fits, aim, options.effort, Bounds::every_limit);
  // An unconfirmed limit only warns, and is given up for a clearly better flank.
  if (options.effort == Effort::all &&
      !(best && best->miss * kMicron / kEaseOffTolerance < kPassingBadness) &&
      std::ranges::count(looser_bounds(station.machine), Bounds::shop_limits) > 0) {
    if (const auto looser = pinion_attempts(station, side, fits, aim, options.effort, Bounds::shop_limits))
      AimFits::keep_better(best, *looser, 0.6);
  }
  if (options.effort == Effort::all) fits.try_curved_blade(best);
  return fits.finished(best);
}

}  // namespace cradle
