#include "settings/finding/pinion_setup.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.h"
#include "core/least_squares.h"
#include "flanks/surface/root_line.h"
#include "settings/finding/pinion_start.h"
#include "settings/finding/setup_fit.h"
#include "settings/request.h"

namespace cradle {
namespace {

/// Finds one flank's set-up, trying plain starts before strange ones.
class PinionSearch {
 public:
  struct Attempt {
    Setup setup;
    SetupFit fit;
    bool blade_free = false;
    /// The worse of ease-off and root, as a share of its tolerance.
    double badness = HUGE_VAL;
  };

  PinionSearch(const Station& station, const Flank& gear_flank, const ContactTarget& target,
               const Setup& held)
      : station_(station),
        gear_flank_(gear_flank),
        target_(target),
        held_(held),
        side_(opposite(gear_flank.cut().blade.cuts)),
        conjugate_(gear_flank, ToothFace(station.blank, Member::gear), Assembly(station.blank)) {}

  /// The best unrounded set-up. Limits are given up one kind at a time, and only for a flank that passes.
  std::optional<Attempt> best() const {
    std::optional<Attempt> found = best_within(Bounds::every_limit);
    for (const Bounds bounds : {Bounds::shop_limits, Bounds::reach, Bounds::none}) {
      if (found && found->badness < kPasses) break;
      if (auto looser = best_within(bounds); looser && (!found || looser->badness < kPasses))
        found.emplace(*looser);
    }
    return found;
  }

  [[nodiscard]] std::vector<Setting> free_in(const Setup& setup, bool blade_free) const {
    std::vector<Setting> free = settings_left_free(setup, held_);
    if (!blade_free) std::erase(free, Setting::blade_angle);
    return free;
  }

  [[nodiscard]] std::optional<Attempt> attempt(Bounds bounds, Angle shift, bool blade_free) const {
    const auto guess = pinion_start(station_, gear_flank_, held_, shift);
    if (!guess) return std::nullopt;
    const Setup start = station_.holding(*guess, held_, pinion_table(side_));
    Attempt found{start, {station_, {}, start, kPull, bounds}, blade_free};

    // Points that undercut has taken from the flank cannot be fitted, and the first fit may bring some back.
    std::size_t fitted_nodes = 0;
    for (int pass = 0; pass < 3; ++pass) {
      const auto standing = standing_nodes(found.setup);
      if (!standing) return std::nullopt;
      if (standing->nodes().size() <= fitted_nodes) break;
      fitted_nodes = standing->nodes().size();
      found.fit.misses = misses_on(*standing, kRootWeight);
      const auto fitted = found.fit.fit(found.setup, free_in(start, blade_free));
      if (!fitted) return std::nullopt;
      found.setup = *fitted;
    }
    found.badness = badness_of(found.setup);
    return stretched(found);
  }

  /// A fit that is near a tolerance may move further from its start, and trade root against ease-off.
  /// An old summary with few gaps has nothing to trade, and is better served by the plain fit.
  [[nodiscard]] Attempt stretched(const Attempt& plain) const {
    std::optional<Attempt> best = plain;
    const std::vector<Setting> free = free_in(plain.setup, plain.blade_free);
    for (const auto& [weight, pull] : {std::pair{3.0, kPull}, {1.0, kPull / 10}}) {
      const auto standing = standing_nodes(best->setup);
      if (best->badness < kGood || free.size() < 5 || !standing) break;
      Attempt trial = *best;
      trial.fit.misses = misses_on(*standing, weight * kRootWeight);
      trial.fit.pull = pull;
      trial.setup = trial.fit.fit(best->setup, free).value_or(best->setup);
      trial.badness = badness_of(trial.setup);
      if (trial.badness < best->badness - 0.05) best.emplace(trial);
    }
    return *best;
  }

  static constexpr double kGood = 0.7;
  static constexpr double kPasses = 0.95;

 private:
  static constexpr double kRootWeight = 30;
  static constexpr double kPull = 0.15;

  [[nodiscard]] std::optional<Attempt> best_within(Bounds bounds) const {
    std::optional<Attempt> best;
    for (const double shift : {0, 5, -5, 12}) {
      // The customary blade angle is on the shelf, so another is asked for only if it does clearly better.
      for (const bool blade_free : {false, true}) {
        if (blade_free && held_.has(Setting::blade_angle)) continue;
        const auto found = attempt(bounds, degrees(shift), blade_free);
        if (found && (!best || found->badness < best->badness - 0.05)) best.emplace(*found);
        if (best && best->badness < kGood) return best;
      }
      if (held_.has(Setting::machine_root_angle)) break;
    }
    return best;
  }

  [[nodiscard]] std::optional<ConjugateFlank> standing_nodes(const Setup& setup) const {
    const auto flank = station_.flank(setup, side_);
    if (!flank) return std::nullopt;
    std::vector<bool> stands;
    for (const auto& turn : conjugate_.closing_turns(*flank)) stands.push_back(turn.has_value());
    if (std::ranges::count(stands, true) < 20) return std::nullopt;
    ConjugateFlank standing = conjugate_;
    standing.keep_only(stands);
    return standing;
  }

  [[nodiscard]] SetupMisses misses_on(const ConjugateFlank& conjugate, double root_weight) const {
    std::vector<double> wanted;
    for (const ConjugateFlank::Node& node : conjugate.nodes()) wanted.push_back(target_.gap_at(node.place));
    const double least = std::ranges::min(wanted);
    for (double& gap : wanted) gap -= least;
    return [&station = station_, side = side_, conjugate, wanted, root_weight](const Setup& setup,
                                                                               std::vector<double>& misses) {
      const auto flank = station.flank(setup, side);
      if (!flank) return false;
      const auto turns = conjugate.closing_turns(*flank);
      std::vector<double> levers;
      for (std::size_t i = 0; i < turns.size(); ++i) {
        if (!turns[i]) return false;
        levers.push_back(conjugate.nodes()[i].lever);
        misses.push_back((*turns[i] * levers[i] - wanted[i]) / kMicron);
      }
      remove_turn(misses, levers);
      return append_root_misses(*flank, station.face, 0, root_weight, misses);
    };
  }

  [[nodiscard]] double badness_of(const Setup& setup) const {
    const auto flank = station_.flank(setup, side_);
    if (!flank) return HUGE_VAL;
    const EaseOff ease =
        ease_off(*flank, gear_flank_, ToothFace(station_.blank, Member::gear), Assembly(station_.blank));
    return std::max(in_mm(ease.miss(target_)) / kEaseOffTolerance,
                    std::abs(worst_pinion_root(*flank, station_.face)) / kPinionRootTolerance);
  }

  const Station& station_;
  const Flank& gear_flank_;
  ContactTarget target_;
  Setup held_;
  Side side_;
  ConjugateFlank conjugate_;
};

}  // namespace

double worst_pinion_root(const Flank& flank, const ToothFace& face) {
  double worst = 0;
  for (const FacePlace& place : GridSize{.rows = 1}.places()) {
    const auto root = root_point(flank, face, place.u);
    if (!root) return HUGE_VAL;
    if (std::abs(root->height) > std::abs(worst)) worst = root->height;
  }
  return worst;
}

std::string blame_held_setting(const Station& station, const Flank& gear_flank, const ContactTarget& target,
                               const Setup& held) {
  std::string blame;
  // An old sheet was developed to its own ease-off, which may be several tolerances from the target.
  double least = 6;
  for (const Setting setting : held.settings()) {
    if (setting == Setting::edge_radius || setting == Setting::cradle_angle ||
        setting == Setting::basic_cradle_angle)
      continue;
    std::optional<PinionSearch::Attempt> found;
    try {
      if (auto tried = PinionSearch(station, gear_flank, target, Setup(held).erase(setting))
                           .attempt(Bounds::reach, {}, true))
        found.emplace(*tried);
    } catch (const InputError&) {
      continue;  // the other held values are refused without it too
    }
    if (!found || found->badness >= least) continue;
    const auto flank = station.flank(found->setup, opposite(gear_flank.cut().blade.cuts));
    const Setup forms = station.dials.every_form(found->setup);
    if (!forms.has(setting) ||
        std::abs(worst_pinion_root(flank.value(), station.face)) > kPinionRootTolerance)
      continue;
    least = found->badness;
    blame = fmt::format("Check {}: it is {}, and the other values suit about {}.",
                        key_of(pinion_table(flank->cut().blade.cuts), setting),
                        print_setting(setting, held.value(setting), station.units),
                        print_setting(setting, forms.value(setting), station.units, Digits::rounded));
  }
  return blame;
}

Setup find_pinion_setup(const Station& station, const Flank& gear_flank, const ContactTarget& target,
                        const Setup& held) {
  const Side side = opposite(gear_flank.cut().blade.cuts);
  const std::string table = pinion_table(side);
  check_held(held, station.blank.design, table);
  if (held.has(Setting::ratio_of_roll) && !held.is_generated()) {
    throw InputError(
        "The pinion is generated, so its ratio of roll cannot be zero. Leave it out to have it calculated.",
        key_of(table, Setting::ratio_of_roll));
  }
  const PinionSearch search(station, gear_flank, target, held);
  if (const auto found = search.best()) {
    const Setup on_dials = station.printed_form(found->setup, held, table);
    if (const auto rounded = found->fit.rounded(on_dials, search.free_in(on_dials, found->blade_free))) {
      return station.with_roll_centred(*rounded, held, {side});
    }
  }
  const std::string blame = blame_held_setting(station, gear_flank, target, held);
  const char* advice =
      has_machine_settings(held)
          ? "Check the direction words, the units and the hand, or leave out the values in doubt."
          : "The pinion is too deeply undercut. Try more pinion teeth, a larger pressure angle or less gear "
            "addendum.";
  throw InputError(fmt::format("{}: no flank that meshes with the gear can be cut.\n{}", table,
                               blame.empty() ? advice : blame),
                   table);
}

}  // namespace cradle
