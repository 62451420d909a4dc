#include "flanks/contact/shims.h"

#include <utility>

#include "flanks/contact/pattern.h"
#include "flanks/surface/bisection.h"

namespace cradle {

std::optional<FacePlace> pattern_centre(const GearSet& set, Side pinion_side, const Mounting& mounting) {
  const FlankPair pair(set, pinion_side, mounting);
  const PassingGrid grid(pair);
  const std::optional<MotionCurve> curve = MotionCurve::of_real_flanks(pair, grid.on_both_flanks());
  return curve ? std::optional(grid.pattern(*curve, opposite(pinion_side)).centre) : std::nullopt;
}

std::optional<ShimRange> shim_range(const GearSet& set, Side pinion_side, const Mounting& mounting,
                                    AssemblyError shim) {
  const BySide<FlankPair> pairs{{set, Side::concave, mounting}, {set, Side::convex, mounting}};
  const auto shimmed = [&](Side side, double amount) {
    return pairs[side].with_errors(with_more(mounting.errors, shim, amount));
  };
  const auto is_on_tooth = [&](double amount) {
    const FlankPair pair = shimmed(pinion_side, amount);
    return PassingGrid(pair).is_on_tooth();
  };
  const auto play = [&](double amount) {
    double sum = 0;
    for (const Side side : kSides) {
      const FlankPair pair = shimmed(side, amount);
      sum += PassingGrid(pair).least_lag();
    }
    return sum;
  };
  const double mounted_play = play(0);
  if (!(mounted_play > 0) || !is_on_tooth(0)) return std::nullopt;

  const double module = in_mm(set.blank.mean_normal_module);
  const auto end_toward = [&](double way) {
    double on = 0;
    double off = 0.02 * way * module;
    while (std::abs(off) < module && is_on_tooth(off)) on = std::exchange(off, 2 * off);
    on = last_holding(on, off, 6, is_on_tooth);
    // The play changes in proportion to the shim.
    const double left = play(on);
    return left > 0 ? ShimRange::End{mm(on)}
                    : ShimRange::End{mm(on * mounted_play / (mounted_play - left)), true};
  };
  return ShimRange{end_toward(-1), end_toward(1)};
}

}  // namespace cradle
