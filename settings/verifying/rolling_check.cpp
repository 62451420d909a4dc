#include "settings/verifying/rolling_check.h"

#include "core/error.h"
#include "core/text.h"
#include "flanks/contact/tip_interference.h"

namespace cradle {
namespace {

const Message<Text, Text, Text> kGapAtFillet{"gap-at-fillet", "the {}'s {} fillet at the {}"};
const Message<Text, Text> kGapAtRoot{"gap-at-root", "the {}'s root at the {}"};
const Message<Text> kRolledSideDoesNotMeet{"rolled-side-does-not-meet",
                                           "The flanks do not meet on the {} side."};
const Message<Text, Text> kPatternOffTooth{
    "pattern-off-tooth", "The {} pattern is off the tooth: it bears on an edge, at the {}."};
const Message<Text> kTeethPartEarly{"teeth-part-early",
                                    "On the {} side one pair of teeth parts before the next one meets."};
const Message<> kPatternsOnTooth{"patterns-on-tooth",
                                 "Both patterns are on the tooth, and each pair takes over from the last."};
const Message<> kTeethCannotBeRolled{"teeth-cannot-be-rolled", "The teeth cannot be rolled."};
const Message<> kRolledFlanksDoNotMeet{"rolled-flanks-do-not-meet", "Their flanks do not meet."};
const Message<Text, Diagnostic, FineLength> kTipStrikes{"tip-strikes", "The {}'s tip strikes {} by {}."};
const Message<Text, Diagnostic, FineLength> kTipGrazes{
    "tip-grazes", "The {}'s tip grazes {}, with a gap under {}, and any load presses it in."};
const Message<FineLength> kTeethBind{"teeth-bind", "The teeth bind: their idle flanks overlap by {}."};
const Message<FineLength, Diagnostic> kRollingLeastGap{"rolling-least-gap", "Least gap {}, in {}."};
const Message<Length> kRollingLeastBacklash{"rolling-least-backlash", "Least backlash {}."};

Text part_of_face(double u) { return u < -0.4 ? "toe" : u > 0.4 ? "heel" : "middle"; }

Diagnostic place_of_gap(Member member, const TipGap& found) {
  return found.fillet ? kGapAtFillet(name_of(member), name_of(*found.fillet), part_of_face(found.u))
                      : kGapAtRoot(name_of(member), part_of_face(found.u));
}

bool is_same_place(const TipGap& one, const TipGap& other) {
  return one.fillet == other.fillet && part_of_face(one.u) == part_of_face(other.u);
}

/// The backlash at the tightest point of a pitch, with parts that are as thick as their targets. It is outer
/// normal.
Length least_backlash(const Summary& summary, const Backlash& backlash) {
  const Blank& blank = summary.set.blank;
  const Length thicker =
      summary.targets.pinion.at(Stage::hard).thickness + summary.targets.gear.at(Stage::hard).thickness;
  return backlash.normal - thicker / (cos(blank.design.pressure_angle) * mean_backlash_share(blank));
}

}  // namespace

RolledSet::RolledSet(const GearSet& set, const SetContact& contact) {
  try {
    const ByMember<ToothEnds> ends{ToothEnds(set.pinion), ToothEnds(set.gear)};
    const Assembly assembly(set.blank);
    for (const Member member : kMembers) {
      const bool is_pinion = member == Member::pinion;
      for (const Side side : kSides) {
        highest_roots[member][side] = ends[member].highest_root(side);
        const std::optional<SideContact>& mesh = contact.sides[is_pinion ? side : opposite(side)];
        if (!mesh) continue;
        TipGap& found = tip_gaps[member][side] =
            ends[member].least_gap(is_pinion ? ends.gear : ends.pinion, side, assembly, *mesh);
        // A tip that runs down to the foot of the flank passes the fillet with next to no gap, as in a
        // conjugate pair. That is a touch only if the least load would press it in.
        found.touches = found.gap < kLeastStrike &&
                        (found.gap <= -kLeastStrike || !found.fillet ||
                         TipPath(set, member, side).strike(set[member].flanks[side]) >= kLeastStrike);
      }
    }
  } catch (const InputError& error) {
    fault = error.diagnostic().cause_only();
  }
}

Check check_patterns(const SetContact& contact) {
  Diagnostics faults;
  for (const Side side : kSides) {
    const std::optional<SideContact>& found = contact.sides[side];
    if (!found) {
      faults.push_back(kRolledSideDoesNotMeet(mesh_name(side)));
      continue;
    }
    if (!found->is_on_tooth) {
      faults.push_back(
          kPatternOffTooth(mesh_name(side), title_of(found->peak.edge.value_or(Edge::gear_tip))));
    }
    if (!found->hands_over) faults.push_back(kTeethPartEarly(mesh_name(side)));
  }
  return {.kind = CheckKind::contact,
          .passed = faults.empty(),
          .detail = faults.empty() ? kPatternsOnTooth() : in_one(faults)};
}

Check check_rolling(const Summary& summary, const SetContact& contact, const RolledSet& rolled) {
  Check check{CheckKind::rolling};
  if (rolled.fault || !contact.backlash) {
    check.detail = kTeethCannotBeRolled().then(rolled.fault ? rolled.fault : kRolledFlanksDoNotMeet());
    return check;
  }
  Diagnostics faults;
  TipGap least;
  Member nearest = Member::pinion;
  for (const Member member : kMembers) {
    for (const Side side : kSides) {
      const TipGap& found = rolled.tip_gaps[member][side];
      if (found.gap < least.gap) {
        least = found;
        nearest = member;
      }
      if (!found.touches) continue;
      const TipGap& concave = rolled.tip_gaps[member].concave;
      if (side == Side::convex && concave.touches && is_same_place(found, concave)) continue;
      const Text mate = name_of(mate_of(member));
      faults.push_back(found.gap < mm(0) ? kTipStrikes(mate, place_of_gap(member, found), Length(-found.gap))
                                         : kTipGrazes(mate, place_of_gap(member, found), kLeastStrike));
      const SetupSheet& sheet = summary.sheet(member, found.fillet.value_or(side));
      if (sheet.given.was_given(Setting::edge_radius) &&
          std::ranges::count(check.keys, key_of(sheet.cut, Setting::edge_radius)) == 0)
        check.keys.push_back(key_of(sheet.cut, Setting::edge_radius));
    }
  }
  const Length backlash = least_backlash(summary, *contact.backlash);
  if (backlash <= mm(0)) {
    faults.push_back(kTeethBind(Length(-backlash)));
    check.keys.emplace_back("design.backlash");
  }
  check.passed = faults.empty();
  if (!check.passed) {
    check.detail = in_one(faults);
    return check;
  }
  if (std::isfinite(in_mm(least.gap)))
    check.detail = kRollingLeastGap(std::max(least.gap, mm(0)), place_of_gap(nearest, least));
  check.detail = check.detail.then(kRollingLeastBacklash(backlash));
  return check;
}

}  // namespace cradle
