#include "settings/verifying/verification.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "flanks/contact/active_profile.h"
#include "flanks/surface/root_line.h"
#include "flanks/surface/swept_blade.h"
#include "settings/finding/edge_radius.h"
#include "settings/finding/pinion_setup.h"
#include "settings/setup_sheet.h"
#include "settings/verifying/corrected_check.h"
#include "settings/verifying/machine_check.h"

namespace cradle {
namespace {

constexpr std::array<std::string_view, 3> kEnds{"toe", "middle", "heel"};

GearSet set_from_sheets(const Summary& summary) {
  const auto cuts = [&](Member member) {
    const Station station = summary.station(member);
    const auto cut = [&](Side side) {
      return station.dials.cut(as_set(station, summary.sheet(member, side)), side);
    };
    return BySide<Cut>{cut(Side::concave), cut(Side::convex)};
  };
  return cut_gear_set(summary.set.blank, cuts(Member::pinion), cuts(Member::gear));
}

bool lowest_on_flank(const EaseOff& ease) {
  return ease.lowest && std::abs(ease.lowest->u) < 1 && std::abs(ease.lowest->v) < 1;
}

Check check_ease_off(const MeshProof& proof, Side side) {
  const EaseOff& ease = proof.ease_off;
  Check check{fmt::format("Ease-off, {}", mesh_name(side))};
  const auto missing = std::ranges::count_if(ease.nodes, [](const EaseOff::Node& node) { return !node.gap; });
  if (proof.judged) {
    check.passed = in_mm(ease.miss(proof.target)) <= kEaseOffTolerance;
    check.detail = fmt::format("{} µm RMS from what was asked; {:g} allowed.",
                               print_number(in_um(ease.miss(proof.target)), 2), kEaseOffTolerance / kMicron);
  } else {
    check.passed = lowest_on_flank(ease);
    check.detail =
        check.passed
            ? fmt::format("Given settings. Lowest at {:.0f} % of the face from the toe.",
                          50 + 50 * ease.lowest->u)
            : "Given settings. The lowest point is off the flank, so the teeth would bear on an edge.";
  }
  if (missing > 0)
    check.detail += fmt::format(" Undercut takes {} of {} points.", missing, ease.nodes.size());
  // More than the tip row of the gear has nothing to run against.
  if (missing > ease.size.columns) check.passed = false;
  return check;
}

Check check_root(std::string name, Length worst, Length allowed, Units units) {
  if (!std::isfinite(in_mm(worst)))
    return {std::move(name), false, "The blade does not reach the whole face."};
  return {std::move(name), std::abs(in_mm(worst)) <= in_mm(allowed),
          fmt::format("At most {} {} the root cone; {} allowed.",
                      print_with_unit(mm(std::abs(in_mm(worst))), units),
                      in_mm(worst) < 0 ? "below" : "above", print_length(allowed, units))};
}

/// The middle of the slot's bottom, which is where a depth gauge and the mate's tip come.
std::optional<double> slot_bottom(const CutMember& member, double u) {
  const auto outside = root_point(member.flanks.concave, member.face, u);
  const auto inside = root_point(member.flanks.convex, member.face, u);
  if (!outside || !inside) return std::nullopt;
  return (outside->height + inside->height) / 2;
}

Length worst_gear_root(const CutMember& gear) {
  double worst = 0;
  for (const FacePlace& place : GridSize{9, 1, 1}.places()) {
    const double height = slot_bottom(gear, place.u).value_or(HUGE_VAL);
    if (std::abs(height) > std::abs(worst)) worst = height;
  }
  return mm(worst);
}

MemberProof prove_member(const GearSet& set, Member member) {
  const CutMember& cut = set[member];
  const double depth = cut.face.tip_height(1) - cut.face.root_height(1) - slot_bottom(cut, 1).value_or(NAN);
  return {measure_widths(cut), chordal_tooth(set.blank, member, cut.thickness()), mm(depth)};
}

Check check_teeth(const Summary& summary, Member member, const ToothWidths& widths,
                  std::vector<std::string>& warnings) {
  std::vector<std::string> faults;
  const auto shown = [&](Length length) { return print_with_unit(length, summary.units); };
  for (std::size_t i = 0; i < kEnds.size(); ++i) {
    if (!std::isfinite(in_mm(widths.top_land[i] + widths.slot_width[i]))) {
      faults.push_back(fmt::format("The blades do not reach the {}.", kEnds[i]));
    }
    if (in_mm(widths.top_land[i]) <= 0)
      faults.push_back(fmt::format("The teeth are pointed at the {}.", kEnds[i]));
    if (in_mm(widths.slot_width[i]) <= 0)
      faults.push_back(fmt::format("The slot closes above the root at the {}.", kEnds[i]));
  }
  const std::string name = fmt::format("Teeth, {}", name_of(member));
  if (!faults.empty())
    return {name, false,
            joined(faults, " ") +
                " Try another thickness_factor or taper, or a smaller pressure angle or depth."};
  const Length land = std::ranges::min(widths.top_land);
  if (land < 0.25 * summary.set.blank.mean_normal_module) {
    warnings.push_back(
        fmt::format("The {}'s top land narrows to {}, under a quarter of the module, and may harden through.",
                    name_of(member), shown(land)));
  }
  return {name, true,
          fmt::format("Least top land {}; least slot width {}.", shown(land),
                      shown(std::ranges::min(widths.slot_width)))};
}

void warn_of_fillets(const Summary& summary, const GearSet& set, const CutMember& member,
                     std::vector<std::string>& warnings) {
  const Length fitting =
      edge_radius_for_slot(narrowest_slot(member), member.flanks.concave.cut().blade.blade_angle,
                           member.flanks.convex.cut().blade.blade_angle);
  for (const Side side : kSides) {
    const Flank& flank = member.flanks[side];
    const std::string which = fmt::format("The {}'s {} flank", name_of(member.member), name_of(side));
    std::vector<std::string> undercut;
    double intrusion = 0;
    bool struck = false;
    for (std::size_t i = 0; i < kEnds.size(); ++i) {
      const double u = 0.8 * (static_cast<double>(i) - 1);
      const auto touched = lowest_contact(set, member.member, side, u);
      const auto point = touched ? flank.at(*touched) : std::nullopt;
      struck = struck || (point && point->depth < edge_depth(flank.cut().blade) - 0.01);
      const auto foot = flank_foot(flank, member.face, u);
      if (!foot) continue;
      if (foot->undercut) undercut.emplace_back(kEnds[i]);
      intrusion = std::max(
          intrusion, member.face.height_of(FacePlace{u, foot->v}) - member.face.height_of(FacePlace{u, -1}));
    }
    const std::string reach = intrusion > 0.01 ? fmt::format("{} into the working depth",
                                                             print_with_unit(mm(intrusion), summary.units))
                                               : "";
    if (!undercut.empty()) {
      warnings.push_back(fmt::format("{} is undercut at the {}, {}.", which, joined(undercut, " and "),
                                     reach.empty() ? "below the working depth" : reach));
    }
    if (struck) {
      warnings.push_back(
          fmt::format("{} has its fillet in the working depth, where its mate's tip will strike it. "
                      "Try a smaller edge radius or more clearance.",
                      which));
    } else if (undercut.empty() && !reach.empty()) {
      warnings.push_back(
          fmt::format("{} has its fillet {}, but below where its mate's tip touches.", which, reach));
    }
    // One edge radius alone may take the whole width of the slot, but no more.
    if (in_mm(fitting) > 0 && flank.cut().blade.edge_radius > 2.0 * fitting) {
      warnings.push_back(
          fmt::format("{} has an edge radius too large for its slot, so the root will not reach its depth. "
                      "Try {} or less.",
                      which, print_with_unit(fitting, summary.units)));
    }
  }
}

/// The pinion is fitted to the gear as cut, so the ease-off alone would not show a gear unlike its design.
void warn_of_gear_angles(const GearSet& set, std::vector<std::string>& warnings) {
  for (const Side side : kSides) {
    const FlankAngles cut = flank_angles(set.gear.flanks[side].at(set.gear.face.pitch_point()).value(),
                                         set.gear.face, set.gear.blank.hand);
    const FlankAngles designed{set.gear.blank.spiral_angle, pressure_angle(set.blank, opposite(side))};
    if (std::abs(in_degrees(cut.spiral - designed.spiral)) < 2 &&
        std::abs(in_degrees(cut.pressure - designed.pressure)) < 2)
      continue;
    warnings.push_back(
        fmt::format("The gear's {} flank is cut with spiral and pressure angles of {} and {}, against the "
                    "design's {} and {}. "
                    "Check the gear's blades and settings.",
                    name_of(side), print_angle(cut.spiral), print_angle(cut.pressure),
                    print_angle(designed.spiral), print_angle(designed.pressure)));
  }
}

}  // namespace

bool Verification::passed() const { return !checks.empty() && std::ranges::all_of(checks, &Check::passed); }

Verification verify(const Summary& summary, const Request& request, std::vector<std::string>& warnings) {
  const GearSet set = set_from_sheets(summary);
  Verification result{.checks = {check_machine(summary, warnings)},
                      .pinion = prove_member(set, Member::pinion),
                      .gear = prove_member(set, Member::gear),
                      .gear_root = worst_gear_root(set.gear)};
  for (const Side side : kSides) {
    const Flank& gear_flank = set.gear.flanks[opposite(side)];
    const Setup& held = request.pinion[side].held;
    MeshProof& proof = result.mesh[side];
    proof = {ease_off(set.pinion.flanks[side], gear_flank, set.gear.face, Assembly(set.blank)),
             request.contact[side].target(set.blank),
             request.contact[side].is_given() || !has_machine_settings(held),
             mm(worst_pinion_root(set.pinion.flanks[side], set.pinion.face))};
    Check ease = check_ease_off(proof, side);
    Check root = check_root(fmt::format("Root, pinion {}", name_of(side)), proof.pinion_root,
                            mm(kPinionRootTolerance), summary.units);
    if (!ease.passed || !root.passed) {
      std::string advice =
          blame_held_setting(summary.station(Member::pinion), gear_flank, proof.target, held);
      if (advice.empty())
        advice = "Try holding fewer values, another contact target, or a finer box of change gears.";
      (ease.passed ? root : ease).detail += " " + advice;
    }
    result.checks.insert(result.checks.end(), {ease, root});
  }
  result.checks.push_back(
      check_root("Root, gear", result.gear_root, set.blank.clearance / 2.0, summary.units));
  if (!result.checks.back().passed) {
    result.checks.back().detail += has_machine_settings(request.gear.held)
                                       ? " Check the gear's settings, or leave some out."
                                       : " Try more clearance, a narrower face or a generated gear.";
  }
  warn_of_gear_angles(set, warnings);
  for (const Member member : kMembers) {
    result.checks.push_back(check_teeth(
        summary, member, (member == Member::gear ? result.gear : result.pinion).widths, warnings));
    warn_of_fillets(summary, set, set[member], warnings);
  }
  for (const SetupSheet* sheet : summary.sheets()) {
    if (sheet->given.corrected.settings().empty()) continue;
    const std::vector<Check> checks = check_corrected(summary, *sheet, warnings);
    result.checks.insert(result.checks.end(), checks.begin(), checks.end());
  }
  return result;
}

}  // namespace cradle
