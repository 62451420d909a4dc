#include "settings/verifying/clearing_radius.h"

#include <algorithm>

#include "flanks/contact/tip_interference.h"
#include "settings/finding/edge_radius.h"
#include "settings/verifying/fillet_check.h"
#include "settings/verifying/rolling_check.h"

namespace cradle {
namespace {

/// A copy of the set with another edge radius on this cut's blades. Its working flanks are the same.
GearSet with_edge_radius(GearSet set, const SetupSheet& sheet, Length radius) {
  CutMember& member = sheet.member() == Member::gear ? set.gear : set.pinion;
  for (const Side side : sheet.sides()) member.flanks[side] = member.flanks[side].with_edge_radius(radius);
  return set;
}

}  // namespace

std::optional<Length> clearing_edge_radius(const Summary& summary, const SetupSheet& sheet) {
  const Member member = sheet.member();
  const double step = summary.machines[member].step(Setting::edge_radius, summary.units);
  const auto presses_under_load = [&](const GearSet& set) {
    return std::ranges::any_of(sheet.sides(), [&](Side side) {
      return TipPath(set, member, side).strike(set[member].flanks[side]) >= kLeastStrike;
    });
  };
  const Verification& verification = summary.verification;
  const bool is_struck = std::ranges::any_of(
      sheet.sides(), [&](Side side) { return verification.tip_gaps[member][side].touches; });
  if (!is_struck &&
      !std::ranges::any_of(sheet.sides(), [&](Side side) { return verification.is_pressed[member][side]; }))
    return std::nullopt;

  const auto steps_in = [&](double radius) { return static_cast<int>(std::ceil(radius / step - 1e-6)); };
  const int least_steps = steps_in(kLeastChosenRadius * in_mm(summary.set.blank.mean_normal_module));
  const int present_steps = steps_in(sheet.design.value(Setting::edge_radius));
  if (present_steps <= least_steps) return std::nullopt;
  for (const bool under_load : {true, false}) {
    const auto clears = [&](int steps) {
      const GearSet set = with_edge_radius(summary.set, sheet, mm(steps * step));
      if (under_load && presses_under_load(set)) return false;
      const RolledSet rolled(set, verification.contact);
      // The contact was found with the larger fillet, and may move a little.
      return !rolled.fault && std::ranges::all_of(sheet.sides(), [&](Side side) {
        return rolled.tip_gaps[member][side].gap >= 1.5 * kLeastStrike;
      });
    };
    if (!(under_load || is_struck) || !clears(least_steps)) continue;
    int clear = least_steps;
    for (int struck = present_steps; struck - clear > 1;)
      (clears((clear + struck) / 2) ? clear : struck) = (clear + struck) / 2;
    // A much sharper fillet weakens the root, which is worse than a touch under load.
    if (under_load && 3 * clear < present_steps) continue;
    return mm(clear * step);
  }
  return std::nullopt;
}

}  // namespace cradle
