#include "settings/verifying/rolling_check.h"

#include <fmt/core.h>

#include "core/error.h"
#include "core/printing.h"
#include "core/text.h"
#include "flanks/contact/tip_interference.h"

namespace cradle {
namespace {

const char* part_of_face(double u) { return u < -0.4 ? "the toe" : u > 0.4 ? "the heel" : "the middle"; }

std::string place_of_gap(Member member, const TipGap& found) {
  return fmt::format("the {}'s {} at {}", name_of(member),
                     found.fillet ? fmt::format("{} fillet", name_of(*found.fillet)) : "root",
                     part_of_face(found.u));
}

std::string_view mate_name(Member member) { return name_of(mate_of(member)); }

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
    fault = split(error.what(), '\n').front();
  }
}

Check check_patterns(const SetContact& contact) {
  std::vector<std::string> faults;
  for (const Side side : kSides) {
    const std::optional<SideContact>& found = contact.sides[side];
    if (!found) {
      faults.push_back(fmt::format("The flanks do not meet on the {} side.", mesh_name(side)));
      continue;
    }
    if (!found->is_on_tooth) {
      faults.push_back(
          fmt::format("The {} pattern is off the tooth: it bears on an edge, at the {}.", mesh_name(side),
                      replaced(std::string(name_of(found->peak.edge.value_or(Edge::gear_tip))), "_", "'s ")));
    }
    if (!found->hands_over)
      faults.push_back(
          fmt::format("On the {} side one pair of teeth parts before the next one meets.", mesh_name(side)));
  }
  return {"Contact", faults.empty(),
          faults.empty() ? "Both patterns are on the tooth, and each pair takes over from the last."
                         : joined(faults, " ")};
}

Check check_rolling(const Summary& summary, const SetContact& contact, const RolledSet& rolled) {
  Check check{"Rolling"};
  if (!rolled.fault.empty() || !contact.backlash) {
    check.detail =
        "The teeth cannot be rolled. " + (rolled.fault.empty() ? "Their flanks do not meet." : rolled.fault);
    return check;
  }
  const auto shown = [&](Length length) { return print_fine(length, summary.units); };
  std::vector<std::string> faults;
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
      const std::string place = place_of_gap(member, found);
      if (side == Side::convex && !faults.empty() && rolled.tip_gaps[member].concave.touches &&
          place == place_of_gap(member, rolled.tip_gaps[member].concave))
        continue;
      faults.push_back(
          found.gap < mm(0)
              ? fmt::format("The {}'s tip strikes {} by {}.", mate_name(member), place, shown(-found.gap))
              : fmt::format("The {}'s tip grazes {}, with a gap under {}, and any load presses it in.",
                            mate_name(member), place, shown(kLeastStrike)));
      const SetupSheet& sheet = summary.sheet(member, found.fillet.value_or(side));
      if (sheet.given.was_given(Setting::edge_radius) &&
          std::ranges::count(check.keys, key_of(sheet.table, Setting::edge_radius)) == 0)
        check.keys.push_back(key_of(sheet.table, Setting::edge_radius));
    }
  }
  const Length backlash = least_backlash(summary, *contact.backlash);
  if (backlash <= mm(0)) {
    faults.push_back(fmt::format("The teeth bind: their idle flanks overlap by {}.", shown(-backlash)));
    check.keys.emplace_back("design.backlash");
  }
  check.passed = faults.empty();
  if (!check.passed) {
    check.detail = joined(faults, " ");
    return check;
  }
  if (std::isfinite(in_mm(least.gap)))
    check.detail =
        fmt::format("Least gap {}, in {}. ", shown(std::max(least.gap, mm(0))), place_of_gap(nearest, least));
  check.detail += fmt::format("Least backlash {}.", print_with_unit(backlash, summary.units));
  return check;
}

}  // namespace cradle
