#include "settings/finding/pinion_setup.h"

#include <algorithm>

#include "core/error.h"
#include "core/fitting/least_squares.h"
#include "flanks/contact/tip_interference.h"
#include "flanks/surface/root_line.h"
#include "settings/finding/pinion_start.h"
#include "settings/finding/rounding.h"
#include "settings/finding/setup_fit.h"
#include "settings/finding/setup_search.h"
#include "settings/request.h"

namespace cradle {
namespace {

const Message<> kNoPinionFlank{"no-pinion-flank", "no flank that meshes with the gear can be cut."};
const Message<> kCheckHeldPinionSettings{
    "check-held-pinion-settings",
    "Check the direction words, the units and the hand, or leave out the values in doubt."};
const Message<> kPinionFlankMostlyUndercut{"pinion-flank-mostly-undercut",
                                           "Undercut would take most of the pinion's flank."};

constexpr Margin kClearlyBetterPinion{.gain = 0.05};
constexpr double kGoodPinion = 0.7;
/// Each start has its machine root angle this many degrees from the usual one.
constexpr std::array kRootAngleShifts{0.0, 5.0, -5.0, 12.0};

/// How far into the slot the blade's point cuts deepest, from the middle of the flank: at three places along
/// the face, in modules.
std::optional<std::array<double, 3>> fillet_reach(const MachineContext& context, const Flank& flank) {
  std::array<double, 3> reach{};
  for (std::size_t i = 0; i < reach.size(); ++i) {
    const double u = 0.8 * (static_cast<double>(i) - 1);
    const auto root = root_point(flank, context.face, u);
    const auto point = flank.at(context.face.at({u, 0}));
    if (!root || !point) return std::nullopt;
    reach[i] = std::copysign(root->width_per_angle, point->lever()) * (root->angle - point->angle) /
               in_mm(context.blank.mean_normal_module);
  }
  return reach;
}

/// How deep the gear's tip would go into the fillet of a nearly sharp blade, in micrometres. No edge radius
/// mends that.
double strike_of_sharp_blade(const Blank& blank, const Flank& flank, const Flank& gear_flank) {
  const Flank sharp = flank.with_edge_radius(0.08 * blank.mean_normal_module);
  return in_um(TipPath(blank, Member::pinion, sharp, gear_flank).strike(sharp));
}

/// Finds one flank's set-up, trying plain starts before strange ones.
class PinionSearch {
 public:
  PinionSearch(const MachineContext& context, const Flank& gear_flank, const ContactTarget& target,
               const Setup& held)
      : context_(context),
        objective_(context, gear_flank, target),
        held_(held),
        upright_(must_stand_upright(context, held)) {
    // The nearly flat teeth of a large pinion can be rolled on quite another cone for a small gain in the
    // flank. Their fillets would then spread until the slot closed.
    if (context.work().teeth < 35 * cos(context.work().pitch_angle)) return;
    const auto start = pinion_start(context, gear_flank, {}, {});
    const auto flank = start ? context.flank(*start, objective_.side()) : std::nullopt;
    if (flank && !held.has(Setting::ratio_of_roll)) usual_fillet_ = fillet_reach(context, *flank);
  }

  /// The best unrounded set-up.
  std::optional<SetupAttempt> best() const {
    std::optional<SetupAttempt> found = best_for_objective();
    if (found && free_in({Setting::blade_angle})(found->setup).size() < 5) return found;
    PinionSearch search = *this;
    if (const auto fewer =
            !found || found->normalised_error > kPassingError ? objective_.within_reach() : std::nullopt) {
      search.objective_ = *fewer;
      if (const auto other = search.best_for_objective();
          other && (!found || other->normalised_error < found->normalised_error))
        found.emplace(*other);
    }
    if (!found || found->normalised_error > 1 || strike_of(found->setup) == 0) return found;
    // Quite different set-ups cut the same flank and other fillets. Taking the fillet into the fit is slow,
    // and seldom needed.
    search.minds_fillet_ = true;
    search.objective_ = objective_.within_reach().value_or(objective_);
    std::optional<SetupAttempt> other = search.best_within(found->fit.bounds);
    search.minds_fillet_ = false;
    const bool is_better = other && search.nearness_of(other->setup).normalised_error < kPassingError &&
                           strike_of(other->setup) < strike_of(found->setup);
    return is_better ? other : found;
  }

  /// One attempt for each kind of roll, until one is good.
  [[nodiscard]] std::optional<SetupAttempt> first() const {
    SetupSearch search({.good = kGoodPinion});
    search.run(motions_worth_trying(), 1, [&](const Setup& motions, std::size_t /*start*/) {
      search.offer(attempt(Bounds::every_limit, {}, {Setting::blade_angle}, motions));
    });
    return search.best();
  }

  [[nodiscard]] FreeSettings free_in(const std::vector<Setting>& fixed) const {
    return [this, fixed](const Setup& setup) {
      std::vector<Setting> free = settings_left_free(setup, held_);
      for (const Setting setting : fixed) std::erase(free, setting);
      return free;
    };
  }

 private:
  static constexpr double kRegularisationWeight = 0.15;

  [[nodiscard]] std::optional<SetupAttempt> attempt(Bounds bounds, Angle shift,
                                                    const std::vector<Setting>& fixed,
                                                    const Setup& motions) const {
    std::optional<Setup> guess = pinion_start(context_, objective_.gear_flank(), held_, shift);
    if (!guess) return std::nullopt;
    guess->set(motions);
    const FreeSettings free = free_in(fixed);
    if (upright_) guess = stood_upright(*guess, bounds, free);
    if (!guess) return std::nullopt;
    const Setup start = context_.holding(*guess, held_, pinion_cut(objective_.side()));

    SetupAttempt found{{}, start, {context_, {}, start, kRegularisationWeight, bounds}, fixed};
    // The first fit may bring back some of the points that undercut has taken.
    std::size_t fitted_nodes = 0;
    for (int pass = 0; pass < 3; ++pass) {
      const auto standing = objective_.where_standing(found.setup);
      if (!standing) return std::nullopt;
      if (standing->nodes() <= fitted_nodes) break;
      fitted_nodes = standing->nodes();
      found.fit.residuals = residuals_on(*standing, root_weight_);
      const auto fitted = found.fit.fit(found.setup, free(start));
      if (!fitted) return std::nullopt;
      found.setup = *fitted;
    }
    found.setup = found.fit.centre_motions(found.setup, held_, {objective_.side()}, free);
    static_cast<Nearness&>(found) = nearness_of(found.setup);
    return found;
  }

  /// A fit that is near a tolerance may move further from its start, and trade root against ease-off.
  /// An old summary with few gaps has nothing to trade, and is better served by the plain fit.
  [[nodiscard]] std::optional<SetupAttempt> stretched(const std::optional<SetupAttempt>& plain) const {
    if (!plain) return std::nullopt;
    const std::vector<Setting> free = free_in(plain->fixed)(plain->setup);
    SetupSearch search({.better = kClearlyBetterPinion, .good = kGoodPinion}, plain);
    const auto stretch = [&](double root_weight, double regularisation_weight) {
      search.refine([&](SetupAttempt trial) -> std::optional<SetupAttempt> {
        const auto standing = objective_.where_standing(trial.setup);
        if (free.size() < 5 || !standing) return std::nullopt;
        trial.fit.residuals = residuals_on(*standing, root_weight);
        trial.fit.regularisation_weight = regularisation_weight;
        trial.setup = trial.fit.fit(trial.setup, free).value_or(trial.setup);
        static_cast<Nearness&>(trial) = nearness_of(trial.setup);
        return trial;
      });
    };
    stretch(3 * root_weight_, kRegularisationWeight);
    stretch(root_weight_, kRegularisationWeight / 10);
    return search.best();
  }

  /// An upright cutter and a plain roll cannot follow a Formate gear.
  [[nodiscard]] bool needs_motions() const {
    return upright_ && context_.blank.design.gear_cut == GearCut::formate;
  }

  [[nodiscard]] std::vector<Setup> motions_worth_trying() const {
    std::vector<Setup> all = motions_to_try(context_.machine, held_);
    if (needs_motions() && all.size() > 1) all.erase(all.begin());
    return all;
  }

  [[nodiscard]] std::optional<SetupAttempt> best_for_objective() const {
    return best_giving_up_limits(context_.machine, [this](Bounds bounds) { return best_within(bounds); });
  }

  [[nodiscard]] std::optional<SetupAttempt> best_within(Bounds bounds) const {
    // With no tilt the root fixes the root angle, wherever it starts.
    SetupSearch search({.better = kClearlyBetterPinion,
                        .good = kGoodPinion,
                        .enough_starts = upright_ ? HUGE_VAL : 0,
                        .enough_motions = kPassingError});
    const std::size_t starts = held_.has(Setting::machine_root_angle) ? 1 : kRootAngleShifts.size();
    const bool holds_blade = held_.has(Setting::blade_angle);
    search.run(motions_worth_trying(), starts, [&](const Setup& motions, std::size_t start) {
      const Angle shift = degrees(kRootAngleShifts.at(start));
      // The customary blade angle is one that a shop is likely to have, so another is asked for only if it
      // does clearly better.
      if (holds_blade || !needs_motions())
        search.offer(stretched(attempt(bounds, shift, {Setting::blade_angle}, motions)));
      if (!holds_blade && !search.is_good()) search.offer(stretched(attempt(bounds, shift, {}, motions)));
    });
    return search.best();
  }

  /// An old sheet's own values go in at once. Otherwise the tilt is taken away a little at a time.
  [[nodiscard]] std::optional<Setup> stood_upright(Setup guess, Bounds bounds,
                                                   const FreeSettings& free) const {
    if (held_.has(Setting::machine_root_angle))
      return guess.erase(Setting::basic_tilt).erase(Setting::basic_swivel);
    for (const Setting setting : held_.settings()) {
      if (info_of(setting).is_optional()) guess.set(setting, held_.value(setting));
    }
    const auto standing = objective_.where_standing(guess);
    if (!standing) return std::nullopt;
    return SetupFit{context_, residuals_on(*standing, root_weight_), guess, kRegularisationWeight, bounds}
        .stand_upright(guess, free);
  }

  [[nodiscard]] SetupResiduals residuals_on(const MeshObjective& objective, double root_weight) const {
    return [&context = context_, objective, root_weight, usual = usual_fillet_, minds_fillet = minds_fillet_](
               const Setup& setup, std::vector<double>& residuals) {
      const auto flank = context.flank(setup, objective.side());
      if (!flank || !objective.append_residuals(*flank, residuals) ||
          !append_root_residuals(*flank, context.face, root_weight, residuals))
        return false;
      if (minds_fillet)
        residuals.push_back(2 * strike_of_sharp_blade(context.blank, *flank, objective.gear_flank()));
      if (!usual) return true;
      const auto reach = fillet_reach(context, *flank);
      for (std::size_t i = 0; reach && i < reach->size(); ++i)
        residuals.push_back(30 * std::max(0.0, (*reach)[i] - (*usual)[i] - 0.03));
      return reach.has_value();
    };
  }

  [[nodiscard]] Nearness nearness_of(const Setup& setup) const {
    const auto flank = context_.flank(setup, objective_.side());
    if (!flank) return {};
    return Nearness::of(
        context_, objective_.residual(*flank),
        std::max(normalised_root_error(context_, *flank), minds_fillet_ ? strike_of(setup) / 4 : 0));
  }

  [[nodiscard]] double strike_of(const Setup& setup) const {
    const auto flank = context_.flank(setup, objective_.side());
    return flank ? strike_of_sharp_blade(context_.blank, *flank, objective_.gear_flank()) : 0;
  }

  const MachineContext& context_;
  MeshObjective objective_;
  Setup held_;
  bool upright_;
  bool minds_fillet_ = false;
  /// The residual for each millimetre that the root is out. Fine teeth have little clearance to spare, so
  /// their root counts for more.
  double root_weight_ = 30 * std::max(1.0, 0.75 / in_mm(context_.blank.clearance));
  std::optional<std::array<double, 3>> usual_fillet_;
};

}  // namespace

double highest_root(const Flank& flank, const ToothFace& face) {
  double highest = -HUGE_VAL;
  for (const FacePlace& place : GridSize{5, 1, 1}.places()) {
    const auto root = root_point(flank, face, place.u);
    highest = std::max(highest, root ? root->height : HUGE_VAL);
  }
  return highest;
}

double normalised_root_error(const MachineContext& context, const Flank& flank) {
  return std::max(std::abs(worst_pinion_root(flank, context.face)) /
                      in_mm(context.limits.most_pinion_root(context.blank)),
                  highest_root(flank, context.face) /
                      std::max(kMicron, in_mm(context.limits.highest_root(context.blank))));
}

double worst_pinion_root(const Flank& flank, const ToothFace& face) {
  double worst = 0;
  for (const FacePlace& place : GridSize{.rows = 1}.places()) {
    const auto root = root_point(flank, face, place.u);
    if (!root) return HUGE_VAL;
    if (std::abs(root->height) > std::abs(worst)) worst = root->height;
  }
  return worst;
}

Diagnostic no_flank_cause(const Setup& held) {
  return has_machine_settings(held) ? kCheckHeldPinionSettings() : kPinionFlankMostlyUndercut();
}

std::optional<Setup> first_pinion_setup(const MachineContext& context, const Flank& gear_flank,
                                        const ContactTarget& target, const Setup& held) {
  const auto found = PinionSearch(context, gear_flank, target, held).first();
  return found ? std::optional(found->setup) : std::nullopt;
}

Setup find_pinion_setup(const MachineContext& context, const Flank& gear_flank, const ContactTarget& target,
                        const Setup& held) {
  const Side side = opposite(gear_flank.cut().blade.cuts);
  const CutInfo& cut = info_of(pinion_cut(side));
  const PinionSearch search(context, gear_flank, target, held);
  if (const auto found = search.best()) {
    if (const auto setup =
            settable_setup(found->fit, found->setup, held, cut.kind, search.free_in(found->fixed)))
      return *setup;
  }
  throw InputError(kNoPinionFlank().under(Key(cut.table)).then(no_flank_cause(held)), cut.table);
}

}  // namespace cradle
