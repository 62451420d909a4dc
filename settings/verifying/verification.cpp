#include "settings/verifying/verification.h"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "core/text.h"
#include "flanks/surface/root_line.h"
#include "settings/finding/completing_setup.h"
#include "settings/finding/pinion_setup.h"
#include "settings/setup_sheet.h"
#include "settings/typed_setup.h"
#include "settings/verifying/blade_clearance.h"
#include "settings/verifying/corrected_check.h"
#include "settings/verifying/design_warnings.h"
#include "settings/verifying/fillet_check.h"
#include "settings/verifying/machine_check.h"
#include "settings/verifying/measured_check.h"
#include "settings/verifying/mesh_check.h"
#include "settings/verifying/path_check.h"
#include "settings/verifying/rolling_check.h"

namespace cradle {
namespace {

constexpr std::array<std::string_view, 3> kEnds{"toe", "middle", "heel"};

GearSet set_from_sheets(const Summary& summary, const Request& request) {
  const auto cuts = [&](Member member) {
    const MachineContext context = summary.context(member);
    const auto cut = [&](Side side) {
      // A correction leaves the design's flank on its machine, but one that changes the edge radius changes
      // the fillet.
      const SetupSheet& sheet = summary.sheet(member, side);
      return context.dials.cut(
          as_set(context, sheet).set(Setting::edge_radius, sheet.printed.value(Setting::edge_radius)), side);
    };
    return BySide<Cut>{cut(Side::concave), cut(Side::convex)};
  };
  return cut_gear_set(summary.set.blank, cuts(Member::pinion), cuts(Member::gear),
                      request.measured_offsets());
}

/// The middle of the slot's bottom, which is where a depth gauge and the mate's tip come.
std::optional<double> slot_bottom(const CutMember& member, double u) {
  const auto outside = root_point(member.flanks.concave, member.face, u);
  const auto inside = root_point(member.flanks.convex, member.face, u);
  if (!outside || !inside) return std::nullopt;
  return (outside->height + inside->height) / 2;
}

MemberProof prove_member(const GearSet& set, Member member, const FlankOffset& target) {
  const CutMember& cut = set[member];
  const double depth = cut.face.tip_height(1) - cut.face.root_height(1) - slot_bottom(cut, 1).value_or(NAN);
  return {measure_widths(cut),
          chordal_tooth(set.blank, member,
                        cut.thickness() + target.thickness / cos(set.blank.design.pressure_angle)),
          mm(depth)};
}

Check check_teeth(const Summary& summary, Member member, const ToothWidths& widths,
                  std::vector<Warning>& warnings) {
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
  if (!faults.empty()) return {name, false, joined(faults, " ")};
  const Length land = std::ranges::min(widths.top_land);
  if (land < 0.25 * summary.set.blank.mean_normal_module) {
    warnings.push_back(
        {fmt::format(
             "The {}'s top land narrows to {}, under a quarter of the module, and may harden through.",
             name_of(member), shown(land)),
         std::string(name_of(member))});
  }
  return {name, true,
          fmt::format("Least top land {}; least slot width {}.", shown(land),
                      shown(std::ranges::min(widths.slot_width)))};
}

/// The pinion is fitted to the gear as cut, so the ease-off alone would not show a gear unlike its design. A
/// gear whose sheet is held has the pressure angles that it cuts. Only their mean is known: the blades'.
void warn_of_gear_angles(const Summary& summary, const GearSet& set, const Setup& typed,
                         std::vector<Warning>& warnings) {
  const Design& design = set.blank.design;
  const bool is_own = has_machine_settings(typed) && !design.has_own_pressure_angles();
  const Angle opened = opening_past_blades(set.gear);
  for (const Side side : kSides) {
    const FlankAngles cut = flank_angles(set.gear.flanks[side].at(set.gear.face.pitch_point()).value(),
                                         set.gear.face, set.gear.blank.hand);
    const FlankAngles designed{set.gear.blank.spiral_angle, is_own
                                                                ? Angle(cut.pressure - opened)
                                                                : pressure_angle(set.blank, opposite(side))};
    if (std::abs(in_degrees(cut.spiral - designed.spiral)) < 2 &&
        std::abs(in_degrees(cut.pressure - designed.pressure)) < 2)
      continue;
    const std::string slip = ratio_slip(summary.context(Member::gear), typed, "gear", 0.01);
    warnings.push_back({fmt::format("The gear's {} flank is cut with spiral and pressure angles of {} and "
                                    "{}, against the {} {} and {}. "
                                    "{}",
                                    name_of(side), print_angle(cut.spiral), print_angle(cut.pressure),
                                    is_own ? "design's and the blades'" : "design's",
                                    print_angle(designed.spiral), print_angle(designed.pressure),
                                    !slip.empty()      ? slip
                                    : typed != Setup() ? "Check the gear's blades and settings."
                                                       : "Its cutter and settings come no nearer."),
                        "gear"});
  }
}

/// A completed pinion has the thickness that its cutter leaves. An old sheet may have meant another backlash
/// than the job's, so it need only have some.
Check check_backlash(const Summary& summary, Length backlash, bool judged, std::vector<Warning>& warnings) {
  const Blank& blank = summary.set.blank;
  const Length allowed = backlash_tolerance(blank) / mean_backlash_share(blank);
  const bool as_designed = std::abs(in_mm(backlash - blank.backlash)) <= in_mm(allowed);
  const std::string found =
      fmt::format("The two cutters leave {} of backlash, against the design's {}",
                  print_with_unit(backlash, summary.units), print_with_unit(blank.backlash, summary.units));
  const bool passed = as_designed || (!judged && in_mm(backlash) > 0);
  if (passed && !as_designed) warnings.push_back({found + ".", "pinion"});
  return {"Thickness, pinion",
          passed,
          passed ? found + "." : fmt::format("{} ± {}.", found, print_length(allowed, summary.units)),
          {key_of(summary.gear.table, Setting::point_width),
           key_of(summary.pinion.concave.table, Setting::point_width)}};
}

Check check_move(const MovedCut& moved, const Summary& summary) {
  const Length most = summary.limits.most_ease_off(summary.set.blank);
  const bool passed =
      moved.rms <= most && std::abs(in_mm(moved.thickness)) <= in_mm(backlash_tolerance(summary.set.blank));
  std::string detail = fmt::format(
      "{:.1f} µm RMS and at most {:.1f} µm from the flank that it cuts on the {}; {} µm RMS allowed. The "
      "root is within {}",
      in_um(moved.rms), in_um(moved.worst), moved.from, print_decimals(in_um(most), 0, 1),
      print_with_unit(moved.root, summary.units));
  if (in_mm(moved.thickness) != 0)
    detail +=
        " and the thickness within " + print_with_unit(mm(std::abs(in_mm(moved.thickness))), summary.units);
  detail += moved.same_cutter ? ", with the same cutter." : ", with another cutter.";
  if (moved.leaves_some_behind)
    detail +=
        " Its corrections and lines were for that machine, and are left behind. A correction is kept for the "
        "job's return.";
  if (!passed) detail += " This machine cannot cut that flank.";
  return {"Moved, " + replaced(moved.table, ".", " "), passed, detail};
}

}  // namespace

Length worst_gear_root(const CutMember& gear) {
  double worst = 0;
  for (const FacePlace& place : GridSize{9, 1, 1}.places()) {
    const double height = slot_bottom(gear, place.u).value_or(HUGE_VAL);
    if (std::abs(height) > std::abs(worst)) worst = height;
  }
  return mm(worst);
}

Angle opening_past_blades(const CutMember& gear) {
  Angle opened;
  for (const Side side : kSides) {
    const Flank& flank = gear.flanks[side];
    const FlankPoint point = flank.at(gear.face.pitch_point()).value();
    const Angle blade = radians(std::asin(BladeEdge(flank.cut().blade).at(point.depth).sine));
    opened += (flank_angles(point, gear.face, gear.blank.hand).pressure - blade) / 2.0;
  }
  return opened;
}

Verification verify(const Summary& summary, const Request& request, std::vector<Warning>& warnings) {
  const GearSet set = set_from_sheets(summary, request);
  Verification result{.checks = {check_machine(summary, warnings)},
                      .pinion = prove_member(set, Member::pinion, summary.pinion.concave.target),
                      .gear = prove_member(set, Member::gear, summary.gear.target),
                      .gear_root = worst_gear_root(set.gear),
                      .backlash = set.blank.backlash};
  const auto add_with_own_cause = [&](Check check) -> Check& {
    check.kind = Check::Kind::own_cause;
    return result.checks.emplace_back(std::move(check));
  };
  for (const MovedCut& moved : summary.moved) add_with_own_cause(check_move(moved, summary));
  for (const Member member : kMembers) {
    if (request.measured[member].is_given())
      add_with_own_cause(check_measured(set, member, request.measured[member], warnings));
    if (const auto unplaced = check_placed(member, request.measured[member])) add_with_own_cause(*unplaced);
  }
  result.contact = analyse_contact(set);
  const RolledSet rolled(set, result.contact);
  result.tip_gaps = rolled.tip_gaps;
  const auto highest = [&](Member member, Side side) {
    return rolled.fault.empty() ? rolled.highest_roots[member][side]
                                : mm(highest_root(set[member].flanks[side], set[member].face));
  };
  for (const Side side : kSides) {
    const MeshProof& proof = result.mesh[side] = prove_mesh(summary, set, request.contact[side], side);
    result.checks.push_back(check_ease_off(summary, set, proof, side, warnings));
    result.checks.push_back(check_root(summary, fmt::format("Root, pinion {}", name_of(side)),
                                       {proof.pinion_root, highest(Member::pinion, side)},
                                       summary.limits.most_pinion_root(set.blank),
                                       summary.limits.pinion_root.has_value()));
    if (summary.pinion[side].given.held == Setup()) continue;
    for (Check& check : std::span(result.checks).last(2)) check.keys.push_back(summary.pinion[side].table);
  }
  if (summary.pinion.concave.cuts_both()) {
    result.backlash +=
        (mating_thickness(set.blank, set.gear) - set.pinion.thickness()) / mean_backlash_share(set.blank);
    result.checks.push_back(check_backlash(
        summary, result.backlash, result.mesh.concave.judged || result.mesh.convex.judged, warnings));
  }

  result.checks.push_back(check_root(
      summary, "Root, gear",
      {result.gear_root, std::max(highest(Member::gear, Side::concave), highest(Member::gear, Side::convex))},
      summary.limits.most_gear_root(set.blank), summary.limits.gear_root.has_value()));
  result.checks.back().keys = {has_machine_settings(request.gear.held) ? summary.gear.table
                                                                       : "design.gear_face_width"};
  warn_of_proportions(summary, set, result.mesh, warnings);
  warn_of_gear_angles(summary, set, request.gear.held, warnings);
  for (const Member member : kMembers) {
    result.checks.push_back(check_teeth(
        summary, member, (member == Member::gear ? result.gear : result.pinion).widths, warnings));
    result.is_pressed[member] = warn_of_fillets(summary, member, set, rolled.tip_gaps[member], warnings);
  }
  result.checks.push_back(check_patterns(result.contact));
  result.checks.push_back(check_rolling(summary, result.contact, rolled));
  for (const Member member : kMembers)
    result.checks.push_back(check_cutter_path(summary, member, request.bodies[member]));
  for (const SetupSheet* sheet : summary.sheets()) {
    if (const std::optional<Check> clear = check_blade_clearance(summary, *sheet))
      result.checks.emplace_back(*clear).keys = {sheet->table};
    if (!sheet->departs() && !sheet->target.is_given()) continue;
    for (const Check& check : check_corrected(summary, *sheet, warnings))
      add_with_own_cause(check).keys = {sheet->table + ".corrected"};
  }
  return result;
}

}  // namespace cradle
