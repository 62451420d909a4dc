#include "settings/finding/completing_setup.h"

#include <algorithm>

#include "blanks/tooth_widths.h"
#include "core/error.h"
#include "flanks/surface/root_line.h"
#include "settings/finding/midway_setup.h"
#include "settings/finding/pinion_setup.h"
#include "settings/finding/pinion_start.h"
#include "settings/finding/setup_fit.h"

namespace cradle {
namespace {

/// One fit of an attempt, and how much each aim counts in it.
struct CompletingPass {
  double pull = 0.15;
  /// The miss under which no further pass is made.
  double enough = kPassingBadness;
  /// The root is hardly drawn to its cone, and the blades may go as far as any are ground.
  bool to_the_limits = false;
  bool favours_the_worse = false;
};

/// Each later one also regains points from undercut.
constexpr std::array<CompletingPass, 4> kCompletingPasses{
    {{.enough = 0.8},
     {.pull = 0.05},
     {.pull = 0.03, .to_the_limits = true},
     {.pull = 0.02, .to_the_limits = true, .favours_the_worse = true}}};

class CompletingSearch {
 public:
  /// Its nearness is that of both flanks and the thickness.
  struct Attempt : Nearness {
    Setup setup;
    SetupFit fit;
  };

  CompletingSearch(const Station& station, const CutMember& gear, const BySide<ContactTarget>& targets,
                   const Setup& held)
      : station_(station),
        aims_{{station, gear.flanks.convex, targets.concave}, {station, gear.flanks.concave, targets.convex}},
        thickness_(in_mm(mating_thickness(station.blank, gear))),
        held_(held) {}

  [[nodiscard]] std::optional<Attempt> best() const {
    // Without helical motion few sets can be completed, and no limit is the reason.
    if (!station_.machine.mechanism.helical_motion) return best_within(Bounds::every_limit);
    return best_giving_up_limits(station_.machine, [this](Bounds bounds) { return best_within(bounds); });
  }

  /// Both point radii are free, and so the cutter's diameter is.
  const FreeSettings free = [this](const Setup& setup) {
    std::vector<Setting> settings = settings_left_free(setup, held_);
    if (!held_.has(Setting::cutter_diameter)) settings.push_back(Setting::cutter_diameter);
    return settings;
  };
  const FinishingCut cut{"pinion.completing", Member::pinion, {Side::concave, Side::convex}};

 private:
  [[nodiscard]] std::optional<Attempt> best_within(Bounds bounds) const {
    std::optional<Attempt> best;
    for (const double shift : {0, 12}) {
      const auto found = attempt(bounds, degrees(shift));
      if (found && (!best || found->is_better_than(*best, 0.05))) best.emplace(*found);
      if (held_.has(Setting::machine_root_angle) ||
          (best && (best->miss < kPassingBadness || best->badness > 4)))
        break;
    }
    return best;
  }

  [[nodiscard]] std::optional<Setup> guess(Angle shift) const {
    std::vector<Flank> flanks;
    for (const Side side : kSides) {
      Setup held = held_;
      if (held.has(spread_blade_angle(side)))
        held.set(Setting::blade_angle, held.value(spread_blade_angle(side)));
      const auto start = pinion_start(station_, aims_[side].gear_flank(), held, shift);
      const auto flank = start ? station_.flank(*start, side) : std::nullopt;
      if (!flank) return std::nullopt;
      flanks.push_back(*flank);
    }
    const Length slot = estimate_widths(station_.blank, Member::pinion).slot_width[1];
    return midway_setup(station_, {flanks[0], flanks[1]})
        .set(Setting::point_width, slot)
        .set(motions_to_try(station_.machine, held_).back());
  }

  [[nodiscard]] std::optional<Attempt> attempt(Bounds bounds, Angle shift) const {
    std::optional<Setup> start = guess(shift);
    if (!start) return std::nullopt;
    SetupFit fit{station_, {}, *start, 0.15, bounds};
    if (must_stand_upright(station_, held_)) {
      fit.misses = misses_standing(*start, {});
      start = fit.misses ? fit.stand_upright(*start, free) : std::nullopt;
      if (!start) return std::nullopt;
    }
    Setup setup = fit.anchor = station_.holding(*start, held_, cut.table);

    std::optional<Attempt> best;
    for (const CompletingPass& pass : kCompletingPasses) {
      fit.misses = misses_standing(setup, pass);
      fit.pull = pass.pull;
      const auto fitted = fit.misses ? fit.fit(setup, free(setup)) : std::nullopt;
      if (!fitted) break;
      setup = fit.centre_motions(*fitted, held_, cut.sides, free);
      const Nearness nearness = nearness_of(setup);
      if (!best || nearness.is_better_than(*best, 0.03)) best.emplace(Attempt{nearness, setup, fit});
      if (best->miss < pass.enough || free(setup).size() < 5) break;
    }
    return best;
  }

  [[nodiscard]] BySide<double> favouring_the_worse(const Setup& setup) const {
    const auto miss = [&](Side side) { return in_mm(aims_[side].miss(station_.flank(setup, side).value())); };
    const double ratio = std::clamp(miss(Side::concave) / miss(Side::convex), 0.5, 2.0);
    return {std::sqrt(ratio), 1 / std::sqrt(ratio)};
  }

  bool append_flank_misses(const Flank& flank, const MeshAim& aim, double weight, bool to_the_limits,
                           std::vector<double>& misses) const {
    const std::size_t first = misses.size();
    if (!aim.append_misses(flank, misses)) return false;
    for (double& miss : std::span(misses).subspan(first)) miss *= weight;

    const double lowest = -0.9 * in_mm(station_.limits.most_pinion_root(station_.blank));
    const double highest = std::min(-lowest, 0.9 * in_mm(station_.limits.highest_root(station_.blank)));
    for (const double u : {-0.8, 0.0, 0.8}) {
      const auto root = root_point(flank, station_.face, u);
      if (!root) return false;
      misses.push_back((to_the_limits ? 2 : 10) * root->height);
      misses.push_back(300 * (root->height - std::clamp(root->height, lowest, highest)));
    }
    for (const double end : {-1, 1}) {
      const auto root = root_point(flank, station_.face, end);
      if (!root) return false;
      misses.push_back(
          300 * std::max(0.0, root->height - 0.9 * in_mm(station_.limits.highest_root(station_.blank))));
    }
    // Blades are seldom ground outside 8 to 40 degrees.
    const double blade = in_degrees(flank.cut().blade.blade_angle);
    const double usual = to_the_limits ? std::clamp(blade, kLeastCompletingBlade, kMostCompletingBlade)
                                       : std::clamp(blade, 8.0, 40.0);
    misses.push_back(held_.has(spread_blade_angle(aim.side())) ? 0 : 60 * (blade - usual));
    return true;
  }

  /// Empty where undercut leaves too little of a flank.
  [[nodiscard]] SetupMisses misses_standing(const Setup& start, const CompletingPass& pass) const {
    const auto concave = aims_.concave.where_standing(start);
    const auto convex = aims_.convex.where_standing(start);
    if (!concave || !convex) return {};
    const BySide<double> weights = pass.favours_the_worse ? favouring_the_worse(start) : BySide<double>{1, 1};
    return [this, aims = BySide<MeshAim>{*concave, *convex}, weights, pass](const Setup& setup,
                                                                            std::vector<double>& misses) {
      for (const Side side : kSides) {
        const auto flank = station_.flank(setup, side);
        if (!flank || !append_flank_misses(*flank, aims[side], weights[side], pass.to_the_limits, misses))
          return false;
      }
      const double point = setup.value(Setting::point_width) / in_mm(station_.blank.mean_normal_module);
      misses.push_back(2000 * std::max(0.0, kLeastBladePoint - point));
      misses.push_back(500 * (station_.thickness(setup) - thickness_));
      return true;
    };
  }

  [[nodiscard]] Nearness nearness_of(const Setup& setup) const {
    Length ease_off;
    double rest =
        std::abs(station_.thickness(setup) - thickness_) / in_mm(backlash_tolerance(station_.blank));
    for (const Side side : kSides) {
      const auto flank = station_.flank(setup, side);
      if (!flank) return {};
      ease_off = std::max(ease_off, aims_[side].miss(*flank));
      rest = std::max(rest, root_badness(station_, *flank));
    }
    return {station_, ease_off, rest};
  }

  const Station& station_;
  BySide<MeshAim> aims_;
  double thickness_;
  Setup held_;
};

}  // namespace

Length backlash_tolerance(const Blank& blank) {
  return std::max(mm(0.01), Length(blank.mean_backlash / 4.0));
}

Setup find_completing_setup(const Station& station, const CutMember& gear,
                            const BySide<ContactTarget>& targets, const Setup& held) {
  const CompletingSearch search(station, gear, targets, held);
  if (const auto found = search.best()) {
    if (const auto setup = found->fit.settable(found->setup, held, search.cut, search.free)) return *setup;
  }
  throw InputError(
      search.cut.table + ": no flanks that mesh with the gear can be cut.\n" + no_flank_cause(held),
      search.cut.table);
}

}  // namespace cradle
