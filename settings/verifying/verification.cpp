#include "settings/verifying/verification.h"

#include <algorithm>
#include <span>

#include "flanks/surface/root_line.h"
#include "flanks/surface/tooth_profile.h"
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

const Message<Text> kBladesMissEnd{"blades-miss-end", "The blades do not reach the {}."};
const Message<Text> kCutTeethPointed{"cut-teeth-pointed", "The teeth are pointed at the {}."};
const Message<Text> kCutSlotCloses{"cut-slot-closes", "The slot closes above the root at the {}."};
const Message<Text, Length> kTopLandMayHardenThrough{
    "top-land-may-harden-through",
    "The {}'s top land narrows to {}, under a quarter of the module, and may harden through."};
const Message<Length, Length> kLeastLandAndSlot{"least-land-and-slot",
                                                "Least top land {}; least slot width {}."};
const Message<Text, Angle, Angle, Angle, Angle> kGearAnglesOffDesign{
    "gear-angles-off-design",
    "The gear's {} flank is cut with spiral and pressure angles of {} and {}, against the design's {} and "
    "{}."};
const Message<Text, Angle, Angle, Angle, Angle> kGearAnglesOffBlades{
    "gear-angles-off-blades",
    "The gear's {} flank is cut with spiral and pressure angles of {} and {}, against the design's {} and "
    "the blades' {}."};
const Message<> kCheckGearSettings{"check-gear-settings", "Check the gear's blades and settings."};
const Message<> kGearComesNoNearer{"gear-comes-no-nearer", "Its cutter and settings come no nearer."};
const Message<Length, Length> kBacklashLeftByCutters{
    "backlash-left-by-cutters", "The two cutters leave {} of backlash, against the design's {}."};
const Message<Length, Length, Length> kBacklashOffDesign{
    "backlash-off-design", "The two cutters leave {} of backlash, against the design's {} ± {}."};
const Message<FineLength, FineLength, Text, FineLength> kMovedFlank{
    "moved-flank", "{} RMS and at most {} from the flank that it cuts on the {}; {} RMS allowed."};
const Message<Length, Diagnostic> kMovedRoot{"moved-root", "The root is within {}, with {}."};
const Message<Length, Length, Diagnostic> kMovedRootAndThickness{
    "moved-root-and-thickness", "The root is within {} and the thickness within {}, with {}."};
const Message<> kMovedWithSameCutter{"moved-with-same-cutter", "the same cutter"};
const Message<> kMovedWithOtherCutter{"moved-with-other-cutter", "another cutter"};
const Message<> kMovedWithoutCorrections{"moved-without-corrections",
                                         "Its corrections and lines were for that machine, and are left "
                                         "behind. A correction is kept for the job's return."};
const Message<> kMovedFlankTooFar{"moved-flank-too-far", "This machine cannot cut that flank."};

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

/// The height of the middle of the slot's root line above the root cone.
std::optional<double> slot_bottom(const CutMember& member, double u) {
  const auto outside = root_point(member.flanks.concave, member.face, u);
  const auto inside = root_point(member.flanks.convex, member.face, u);
  if (!outside || !inside) return std::nullopt;
  return (outside->height + inside->height) / 2;
}

MemberProof prove_member(const GearSet& set, Member member, const FlankOffset& target) {
  const CutMember& cut = set[member];

  return {measure_widths(cut),
          chordal_tooth(set.blank, member,
                        cut.thickness() + target.thickness / cos(set.blank.design.pressure_angle)),
          whole_depth_at_heel(cut)};
}

Check check_teeth(const Summary& summary, Member member, const ToothWidths& widths,
                  std::vector<Warning>& warnings) {
  Diagnostics faults;

  for (std::size_t i = 0; i < kEnds.size(); ++i) {
    if (!std::isfinite(in_mm(widths.top_land[i] + widths.slot_width[i]))) {
      faults.push_back(kBladesMissEnd(kEnds[i]));
    }
    if (in_mm(widths.top_land[i]) <= 0) faults.push_back(kCutTeethPointed(kEnds[i]));
    if (in_mm(widths.slot_width[i]) <= 0) faults.push_back(kCutSlotCloses(kEnds[i]));
  }
  const std::string name(name_of(member));
  if (!faults.empty()) return {CheckKind::teeth, name, false, in_one(faults)};
  const Length land = std::ranges::min(widths.top_land);
  if (land < 0.25 * summary.set.blank.mean_normal_module)
    warnings.push_back({kTopLandMayHardenThrough(name, land), cuts_to_warn(member)});
  return {CheckKind::teeth, name, true, kLeastLandAndSlot(land, std::ranges::min(widths.slot_width))};
}

/// The pinion is fitted to the gear as cut, so the ease-off alone would not show a gear unlike its design. A
/// gear whose sheet is held has the pressure angles that it cuts. Only their mean is known, which is that of
/// its blades.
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
    const Diagnostic slip = ratio_slip(summary.context(Member::gear), typed, CutKind::gear, 0.01);
    const Diagnostic advice = slip ? slip : typed != Setup() ? kCheckGearSettings() : kGearComesNoNearer();
    const auto& off = is_own ? kGearAnglesOffBlades : kGearAnglesOffDesign;
    warnings.push_back(
        {off(name_of(side), cut.spiral, cut.pressure, designed.spiral, designed.pressure).then(advice),
         cuts_to_warn(Member::gear)});
  }
}

/// A completed pinion has the thickness that its cutter leaves. An old sheet may have meant another backlash
/// than the job's, so it need only have some.
Check check_backlash(const Summary& summary, Length backlash, bool judged, std::vector<Warning>& warnings) {
  const Blank& blank = summary.set.blank;
  const Length allowed = backlash_tolerance(blank) / mean_backlash_share(blank);
  const bool as_designed = std::abs(in_mm(backlash - blank.backlash)) <= in_mm(allowed);
  const Diagnostic found = kBacklashLeftByCutters(backlash, blank.backlash);
  const bool passed = as_designed || (!judged && in_mm(backlash) > 0);
  if (passed && !as_designed) warnings.push_back({found, cuts_to_warn(Member::pinion)});
  return {CheckKind::thickness,
          std::string(name_of(Member::pinion)),
          passed,
          passed ? found : kBacklashOffDesign(backlash, blank.backlash, allowed),
          {key_of(CutKind::gear, Setting::point_width),
           key_of(summary.pinion.concave.cut, Setting::point_width)}};
}

Check check_move(const MovedCut& moved, const Summary& summary) {
  const Length most = summary.limits.most_ease_off(summary.set.blank);
  const bool passed =
      moved.rms <= most && std::abs(in_mm(moved.thickness)) <= in_mm(backlash_tolerance(summary.set.blank));
  const Diagnostic cutter = moved.same_cutter ? kMovedWithSameCutter() : kMovedWithOtherCutter();
  const Length thickness = mm(std::abs(in_mm(moved.thickness)));
  Diagnostics sentences{kMovedFlank(moved.rms, moved.worst, moved.from, most),
                        in_mm(thickness) != 0 ? kMovedRootAndThickness(moved.root, thickness, cutter)
                                              : kMovedRoot(moved.root, cutter)};
  if (moved.leaves_some_behind) sentences.push_back(kMovedWithoutCorrections());
  if (!passed) sentences.push_back(kMovedFlankTooFar());
  return {CheckKind::moved, moved.info().title, passed, in_one(sentences)};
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

  for (const MovedCut& moved : summary.moved) result.checks.push_back(check_move(moved, summary));
  for (const Member member : kMembers) {
    if (request.measured[member].is_given())
      result.checks.push_back(check_measured(set, member, request.measured[member], warnings));
    if (const auto unplaced = check_placed(member, request.measured[member]))
      result.checks.push_back(*unplaced);
  }
  result.contact = analyse_contact(set);
  const RolledSet rolled(set, result.contact);
  result.tip_gaps = rolled.tip_gaps;
  const auto highest = [&](Member member, Side side) {
    return !rolled.fault ? rolled.highest_roots[member][side]
                         : mm(highest_root(set[member].flanks[side], set[member].face));
  };
  for (const Side side : kSides) {
    const MeshProof& proof = result.mesh[side] = prove_mesh(summary, set, request.contact[side], side);
    result.checks.push_back(check_ease_off(summary, set, proof, side, warnings));
    result.checks.push_back(check_root(
        summary, info_of(pinion_cut(side)).title, {proof.pinion_root, highest(Member::pinion, side)},
        summary.limits.most_pinion_root(set.blank), summary.limits.pinion_root.has_value()));
    if (summary.pinion[side].given.held == Setup()) continue;
    for (Check& check : std::span(result.checks).last(2))
      check.keys.push_back(summary.pinion[side].info().table);
  }
  if (summary.pinion.concave.cuts_both()) {
    result.backlash +=
        (mating_thickness(set.blank, set.gear) - set.pinion.thickness()) / mean_backlash_share(set.blank);
    result.checks.push_back(check_backlash(
        summary, result.backlash, result.mesh.concave.judged || result.mesh.convex.judged, warnings));
  }

  result.checks.push_back(check_root(
      summary, summary.gear.info().title,
      {result.gear_root, std::max(highest(Member::gear, Side::concave), highest(Member::gear, Side::convex))},
      summary.limits.most_gear_root(set.blank), summary.limits.gear_root.has_value()));
  result.checks.back().keys = {has_machine_settings(request.gear.held) ? summary.gear.info().table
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
      result.checks.push_back(*clear);
    if (!sheet->departs() && !sheet->target.is_given()) continue;
    for (const Check& check : check_corrected(summary, *sheet, warnings)) result.checks.push_back(check);
  }
  return result;
}

}  // namespace cradle
