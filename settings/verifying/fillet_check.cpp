#include "settings/verifying/fillet_check.h"

#include "flanks/contact/tip_interference.h"
#include "flanks/surface/swept_blade.h"
#include "settings/finding/edge_radius.h"

namespace cradle {
namespace {

const Message<Text, Text, Diagnostic, Length> kUndercutIntoWorkingDepth{
    "undercut-into-working-depth", "The {}'s {} flank is undercut at the {}, {} into the working depth."};
const Message<Text, Text, Diagnostic> kUndercutBelowWorkingDepth{
    "undercut-below-working-depth", "The {}'s {} flank is undercut at the {}, below the working depth."};
const Message<Text, Text, FineLength> kFilletPressedUnderLoad{
    "fillet-pressed-under-load",
    "The {}'s {} flank has a fillet that the mate's tip clears with no load, and presses by {} under load."};
const Message<Length, Angle> kTopremWouldClear{
    "toprem-would-clear", "Toprem would clear it: `toprem_depth` {}, `toprem_angle` {}."};
const Message<Text, Text, Length> kEdgeRadiusTooLargeForSlot{
    "edge-radius-too-large-for-slot",
    "The {}'s {} flank has an edge radius too large for its slot, so the root will not reach its depth. The "
    "slot takes {}."};
const Message<> kCutterEdgeRadiusTooLarge{"cutter-edge-radius-too-large",
                                          "Its edge radius is too large for the slot."};
const Message<> kCutterFilletStruck{"cutter-fillet-struck", "The mate's tip would strike its fillet."};

Diagnostic undercut_warning(const MachineContext& context, const Flank& flank, Side side) {
  std::vector<Argument> ends;
  double intrusion = 0;
  for (const auto& [u, end] : {std::pair{-0.8, "toe"}, {0.0, "middle"}, {0.8, "heel"}}) {
    const auto foot = flank_foot(flank, context.face, u);
    if (!foot || !foot->undercut) continue;
    ends.emplace_back(end);
    intrusion = std::max(
        intrusion, context.face.height_of(FacePlace{u, foot->v}) - context.face.height_of(FacePlace{u, -1}));
  }
  if (ends.empty()) return {};
  const Text member = name_of(context.member);
  return intrusion > 0.01
             ? kUndercutIntoWorkingDepth(member, name_of(side), listed(ends, " and "), mm(intrusion))
             : kUndercutBelowWorkingDepth(member, name_of(side), listed(ends, " and "));
}

/// Under load the teeth give until the tip touches the flank, and it then comes nearer the fillet.
Diagnostic strike_warning(const MachineContext& context, const GearSet& set, Side side) {
  const Length strike = TipPath(set, context.member, side).strike(set[context.member].flanks[side]);
  if (strike < kLeastStrike) return {};
  const std::optional<Blade> toprem = clearing_toprem(context, set, side);
  return kFilletPressedUnderLoad(name_of(context.member), name_of(side), strike)
      .then(toprem ? kTopremWouldClear(toprem->toprem_depth, toprem->toprem_angle) : Diagnostic());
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

Diagnostic edge_radius_fault(const GearSet& set, Member member, Side side) {
  const Flank& flank = set[member].flanks[side];
  if (is_too_round(flank, fitting_edge_radius(set[member]))) return kCutterEdgeRadiusTooLarge();
  return TipPath(set, member, side).strike(flank) < kLeastStrike ? Diagnostic() : kCutterFilletStruck();
}

BySide<bool> warn_of_fillets(const Summary& summary, Member which, const GearSet& set,
                             const BySide<TipGap>& gaps, std::vector<Warning>& warnings) {
  const MachineContext context = summary.context(which);
  const CutMember& member = set[which];
  const Length fitting = fitting_edge_radius(member);
  BySide<bool> is_pressed{};
  for (const Side side : kSides) {
    const auto warn = [&](const Diagnostic& warning) {
      if (warning) warnings.push_back({warning, cuts_to_warn(summary.sheet(which, side).cut)});
    };
    warn(undercut_warning(context, member.flanks[side], side));
    const Diagnostic strike = gaps[side].touches ? Diagnostic() : strike_warning(context, set, side);
    is_pressed[side] = static_cast<bool>(strike);
    warn(strike);
    if (is_too_round(member.flanks[side], fitting))
      warn(kEdgeRadiusTooLargeForSlot(name_of(which), name_of(side), fitting));
  }
  return is_pressed;
}

}  // namespace cradle
