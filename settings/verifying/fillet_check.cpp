#include "settings/verifying/fillet_check.h"

#include <fmt/core.h>

#include "core/text.h"
#include "flanks/contact/tip_interference.h"
#include "flanks/surface/swept_blade.h"
#include "settings/finding/edge_radius.h"

namespace cradle {
namespace {

std::string undercut_text(const MachineContext& context, const Flank& flank) {
  std::vector<std::string> ends;
  double intrusion = 0;
  for (const auto& [u, end] : {std::pair{-0.8, "toe"}, {0.0, "middle"}, {0.8, "heel"}}) {
    const auto foot = flank_foot(flank, context.face, u);
    if (!foot || !foot->undercut) continue;
    ends.emplace_back(end);
    intrusion = std::max(
        intrusion, context.face.height_of(FacePlace{u, foot->v}) - context.face.height_of(FacePlace{u, -1}));
  }
  if (ends.empty()) return "";
  return fmt::format("is undercut at the {}, {} the working depth.", joined(ends, " and "),
                     intrusion > 0.01 ? print_with_unit(mm(intrusion), context.units) + " into" : "below");
}

/// Under load the teeth give until the tip touches the flank, and it then comes nearer the fillet.
std::string strike_text(const MachineContext& context, const GearSet& set, Side side) {
  const Length strike = TipPath(set, context.member, side).strike(set[context.member].flanks[side]);
  if (strike < kLeastStrike) return "";
  const std::optional<Blade> toprem = clearing_toprem(context, set, side);
  return fmt::format("has a fillet that the mate's tip clears with no load, and presses by {} under load.{}",
                     print_fine(strike, context.units),
                     toprem ? fmt::format(" Toprem would clear it: toprem_depth {}, toprem_angle {}.",
                                          print_with_unit(toprem->toprem_depth, context.units),
                                          print_angle(toprem->toprem_angle))
                            : "");
}

/// The largest edge radius of which two fit across the slot.
Length fitting_edge_radius(const CutMember& member) {
  return edge_radius_for_slot(narrowest_slot(member), member.flanks.concave.cut().blade.blade_angle,
                              member.flanks.convex.cut().blade.blade_angle);
}

/// One edge radius alone may take the whole width of the slot, but no more.
bool is_too_round(const Flank& flank, Length fitting) {
  return in_mm(fitting) > 0 && flank.cut().blade.edge_radius > 2.0 * fitting;
}

}  // namespace

std::optional<Blade> clearing_toprem(const MachineContext& context, const GearSet& set, Side side) {
  const Flank& flank = set[context.member].flanks[side];
  const TipPath tip(set, context.member, side);
  const auto with = [&](const Blade& blade) {
    const auto cut = Flank::regenerate({blade, flank.cut().settings}, context.face.at({0, 0}));
    return cut ? std::optional(cut->turned_by(flank.turn())) : std::nullopt;
  };
  const double step = 2 * context.machine.step(Setting::toprem_depth, context.units);
  const double whole_depth = context.face.tip_height(0) - context.face.root_height(0);
  Blade blade = flank.cut().blade;
  for (int steps = 1 + static_cast<int>(edge_depth(blade) / step); steps * step < 0.4 * whole_depth;
       steps += 1 + steps / 12) {
    blade.toprem_depth = mm(steps * step);
    const auto clears = [&](double angle) {
      blade.toprem_angle = degrees(angle);
      const auto cut = blade.toprem_angle < blade.blade_angle ? with(blade) : std::nullopt;
      return cut && tip.strike(*cut) < kLeastStrike / 2.0;
    };
    if (!clears(5)) continue;
    for (const double angle : {2, 3, 4, 5}) {
      if (clears(angle)) return blade;
    }
  }
  return std::nullopt;
}

std::string edge_radius_fault(const GearSet& set, Member member, Side side) {
  const Flank& flank = set[member].flanks[side];
  if (is_too_round(flank, fitting_edge_radius(set[member])))
    return "Its edge radius is too large for the slot.";
  return TipPath(set, member, side).strike(flank) < kLeastStrike ? ""
                                                                 : "The mate's tip would strike its fillet.";
}

BySide<bool> warn_of_fillets(const Summary& summary, Member which, const GearSet& set,
                             const BySide<TipGap>& gaps, std::vector<Warning>& warnings) {
  const MachineContext context = summary.context(which);
  const CutMember& member = set[which];
  const Length fitting = fitting_edge_radius(member);
  BySide<bool> is_pressed{};
  for (const Side side : kSides) {
    const auto warn = [&](const std::string& text) {
      if (!text.empty())
        warnings.push_back({fmt::format("The {}'s {} flank {}", name_of(which), name_of(side), text),
                            summary.sheet(which, side).table});
    };
    warn(undercut_text(context, member.flanks[side]));
    const std::string strike = gaps[side].touches ? "" : strike_text(context, set, side);
    is_pressed[side] = !strike.empty();
    warn(strike);
    if (is_too_round(member.flanks[side], fitting)) {
      warn(
          fmt::format("has an edge radius too large for its slot, so the root will not reach its depth. The "
                      "slot takes {}.",
                      print_with_unit(fitting, context.units)));
    }
  }
  return is_pressed;
}

}  // namespace cradle
