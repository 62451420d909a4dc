#include "settings/finding/completing_setup.h"

#include <algorithm>

#include "blanks/tooth_widths.h"
#include "core/error.h"
#include "flanks/surface/root_line.h"
#include "settings/finding/midway_setup.h"
#include "settings/finding/pinion_setup.h"
#include "settings/finding/pinion_start.h"
#include "settings/finding/rounding.h"
#include "settings/finding/setup_fit.h"
#include "settings/finding/setup_search.h"

namespace cradle {
namespace {

const Message<> kNoCompletedFlanks{"no-completed-flanks", "no flanks that mesh with the gear can be cut."};

/// The blade angles that the fit may ask for, in degrees.
constexpr double kLeastCompletingBlade = 5;
constexpr double kMostCompletingBlade = 45;

/// Each start has its machine root angle this many degrees from the usual one.
constexpr std::array kCompletingShifts{0.0, 12.0};

/// One fit of an attempt, and how much each objective counts in it.
struct CompletingPass {
  double regularisation_weight = 0.15;
  /// The residual under which no further pass is made.
  double enough = kPassingError;
  /// The root is hardly drawn to its cone, and the blades may go as far as any are ground.
  bool to_the_limits = false;
  bool favours_the_worse = false;
};

/// Each later pass also takes in the points that the earlier ones have won back from undercut.
constexpr std::array<CompletingPass, 4> kCompletingPasses{
    {{.enough = 0.8},
     {.regularisation_weight = 0.05},
     {.regularisation_weight = 0.03, .to_the_limits = true},
     {.regularisation_weight = 0.02, .to_the_limits = true, .favours_the_worse = true}}};

class CompletingSearch {
 public:
  CompletingSearch(const MachineContext& context, const CutMember& gear, const BySide<ContactTarget>& targets,
                   const Setup& held)
      : context_(context),
        objectives_{{context, gear.flanks.convex, targets.concave},
                    {context, gear.flanks.concave, targets.convex}},
        thickness_(in_mm(mating_thickness(context.blank, gear))),
        held_(held) {}

  [[nodiscard]] std::optional<SetupAttempt> best() const {
    // Without helical motion few sets can be completed, and no limit is the reason.
    if (!context_.machine.mechanism.helical_motion) return best_within(Bounds::every_limit);
    return best_giving_up_limits(context_.machine, [this](Bounds bounds) { return best_within(bounds); });
  }

  /// The cutter's diameter is free too, since the fit needs both point radii.
  const FreeSettings free = [this](const Setup& setup) {
    std::vector<Setting> settings = settings_left_free(setup, held_);
    if (!held_.has(Setting::cutter_diameter)) settings.push_back(Setting::cutter_diameter);
    return settings;
  };
  const CutInfo& cut = info_of(CutKind::pinion_completing);

 private:
  [[nodiscard]] std::optional<SetupAttempt> best_within(Bounds bounds) const {
    SetupSearch search({.better = {.gain = 0.05}, .good = kPassingError, .hopeless = 4});
    const std::size_t starts = held_.has(Setting::machine_root_angle) ? 1 : kCompletingShifts.size();
    search.run({motions_to_try(context_.machine, held_).back()}, starts,
               [&](const Setup& motions, std::size_t start) {
                 search.offer(attempt(bounds, degrees(kCompletingShifts.at(start)), motions));
               });
    return search.best();
  }

  [[nodiscard]] std::optional<Setup> guess(Angle shift, const Setup& motions) const {
    std::vector<Flank> flanks;
    for (const Side side : kSides) {
      Setup held = held_;
      if (held.has(spread_blade_angle(side)))
        held.set(Setting::blade_angle, held.value(spread_blade_angle(side)));
      const auto start = pinion_start(context_, objectives_[side].gear_flank(), held, shift);
      const auto flank = start ? context_.flank(*start, side) : std::nullopt;
      if (!flank) return std::nullopt;
      flanks.push_back(*flank);
    }
    const Length slot = estimate_widths(context_.blank, Member::pinion).slot_width[1];
    return midway_setup(context_, {flanks[0], flanks[1]}).set(Setting::point_width, slot).set(motions);
  }

  [[nodiscard]] std::optional<SetupAttempt> attempt(Bounds bounds, Angle shift, const Setup& motions) const {
    std::optional<Setup> start = guess(shift, motions);
    if (!start) return std::nullopt;
    SetupFit fit{context_, {}, *start, 0.15, bounds};
    if (must_stand_upright(context_, held_)) {
      fit.residuals = residuals_standing(*start, {});
      start = fit.residuals ? fit.stand_upright(*start, free) : std::nullopt;
      if (!start) return std::nullopt;
    }
    Setup setup = fit.anchor = context_.holding(*start, held_, cut.kind);

    SetupSearch passes({.better = {.gain = 0.03}});
    for (const CompletingPass& pass : kCompletingPasses) {
      fit.residuals = residuals_standing(setup, pass);
      fit.regularisation_weight = pass.regularisation_weight;
      const auto fitted = fit.residuals ? fit.fit(setup, free(setup)) : std::nullopt;
      if (!fitted) break;
      setup = fit.centre_motions(*fitted, held_, cut.sides, free);
      passes.offer(SetupAttempt{nearness_of(setup), setup, fit});
      if (passes.best()->residual < pass.enough || free(setup).size() < 5) break;
    }
    return passes.best();
  }

  [[nodiscard]] BySide<double> favouring_the_worse(const Setup& setup) const {
    const auto residual = [&](Side side) {
      return in_mm(objectives_[side].residual(context_.flank(setup, side).value()));
    };
    const double ratio = std::clamp(residual(Side::concave) / residual(Side::convex), 0.5, 2.0);
    return {std::sqrt(ratio), 1 / std::sqrt(ratio)};
  }

  bool append_flank_residuals(const Flank& flank, const MeshObjective& objective, double weight,
                              bool to_the_limits, std::vector<double>& residuals) const {
    const std::size_t first = residuals.size();
    if (!objective.append_residuals(flank, residuals)) return false;
    for (double& residual : std::span(residuals).subspan(first)) residual *= weight;

    const double lowest = -0.9 * in_mm(context_.limits.most_pinion_root(context_.blank));
    const double highest = std::min(-lowest, 0.9 * in_mm(context_.limits.highest_root(context_.blank)));
    for (const double u : {-0.8, 0.0, 0.8}) {
      const auto root = root_point(flank, context_.face, u);
      if (!root) return false;
      residuals.push_back((to_the_limits ? 2 : 10) * root->height);
      residuals.push_back(300 * (root->height - std::clamp(root->height, lowest, highest)));
    }
    for (const double end : {-1, 1}) {
      const auto root = root_point(flank, context_.face, end);
      if (!root) return false;
      residuals.push_back(
          300 * std::max(0.0, root->height - 0.9 * in_mm(context_.limits.highest_root(context_.blank))));
    }
    // Blades are seldom ground outside 8 to 40 degrees.
    const double blade = in_degrees(flank.cut().blade.blade_angle);
    const double usual = to_the_limits ? std::clamp(blade, kLeastCompletingBlade, kMostCompletingBlade)
                                       : std::clamp(blade, 8.0, 40.0);
    residuals.push_back(held_.has(spread_blade_angle(objective.side())) ? 0 : 60 * (blade - usual));
    return true;
  }

  /// The residuals at the nodes that `start` leaves standing. Empty where undercut leaves too little of a
  /// flank.
  [[nodiscard]] SetupResiduals residuals_standing(const Setup& start, const CompletingPass& pass) const {
    const auto concave = objectives_.concave.where_standing(start);
    const auto convex = objectives_.convex.where_standing(start);
    if (!concave || !convex) return {};
    const BySide<double> weights = pass.favours_the_worse ? favouring_the_worse(start) : BySide<double>{1, 1};
    return [this, objectives = BySide<MeshObjective>{*concave, *convex}, weights, pass](
               const Setup& setup, std::vector<double>& residuals) {
      for (const Side side : kSides) {
        const auto flank = context_.flank(setup, side);
        if (!flank ||
            !append_flank_residuals(*flank, objectives[side], weights[side], pass.to_the_limits, residuals))
          return false;
      }
      const double point = setup.value(Setting::point_width) / in_mm(context_.blank.mean_normal_module);
      residuals.push_back(2000 * std::max(0.0, kLeastBladePoint - point));
      residuals.push_back(500 * (context_.thickness(setup) - thickness_));
      return true;
    };
  }

  /// The nearness takes in both flanks and the thickness.
  [[nodiscard]] Nearness nearness_of(const Setup& setup) const {
    Length ease_off;
    double rest =
        std::abs(context_.thickness(setup) - thickness_) / in_mm(backlash_tolerance(context_.blank));
    for (const Side side : kSides) {
      const auto flank = context_.flank(setup, side);
      if (!flank) return {};
      ease_off = std::max(ease_off, objectives_[side].residual(*flank));
      rest = std::max(rest, normalised_root_error(context_, *flank));
    }
    return Nearness::of(context_, ease_off, rest);
  }

  const MachineContext& context_;
  BySide<MeshObjective> objectives_;
  double thickness_;
  Setup held_;
};

}  // namespace

Length backlash_tolerance(const Blank& blank) {
  return std::max(mm(0.01), Length(blank.mean_backlash / 4.0));
}

Setup find_completing_setup(const MachineContext& context, const CutMember& gear,
                            const BySide<ContactTarget>& targets, const Setup& held) {
  const CompletingSearch search(context, gear, targets, held);
  if (const auto found = search.best()) {
    if (const auto setup = settable_setup(found->fit, found->setup, held, search.cut.kind, search.free))
      return *setup;
  }
  throw InputError(kNoCompletedFlanks().under(Key(search.cut.table)).then(no_flank_cause(held)),
                   search.cut.table);
}

}  // namespace cradle
