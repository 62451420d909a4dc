#include "settings/verifying/blade_clearance.h"

#include <algorithm>

#include "core/error.h"
#include "flanks/surface/root_line.h"
#include "settings/finding/edge_radius.h"

namespace cradle {
namespace {

const Message<Key> kSpreadBladeHalfGiven{
    "spread-blade-half-given", "A spread-blade cutter in {} needs both `spread` and `idle_blade_angle`."};
const Message<> kIdleBladesNotFollowed{"idle-blades-not-followed",
                                       "The idle blades cannot be followed through the slot."};
const Message<Length> kBladePointCutsOtherFlank{"blade-point-cuts-other-flank",
                                                "The blade's point would cut {} into the other flank.",
                                                "Take a narrower cutter."};
const Message<Length> kIdleBladeCutsOtherFlank{"idle-blade-cuts-other-flank",
                                               "The idle blade would cut {} into the other flank.",
                                               "Take a narrower cutter."};
const Message<Length, Length> kBladePointClearance{
    "blade-point-clearance", "The blade's point clears the other flank by {}; {} is needed."};
const Message<Length, Length> kIdleBladeClearance{
    "idle-blade-clearance", "The idle blade clears the other flank by {}; {} is needed."};

/// Room for the stock to be divided a little unevenly, in millimetres.
constexpr double kLeastBladeClearance = 0.05;

/// The least gap between the idle blades and the other finished flank, fillet aside, and between their points
/// and its foot. Not a number where they cut no surface.
double idle_blade_gap(const Summary& summary, const SetupSheet& sheet, Length spread, Angle blade_angle) {
  const Side side = sheet.sides().front();
  const MachineContext context = summary.context(sheet.member());
  const CutMember& work = summary.set[sheet.member()];
  const Flank other = work.flanks[opposite(side)].without_toprem();
  Setup idle =
      Setup(sheet.printed).erase(SettingInfo::Group::blade_form).set(Setting::blade_angle, blade_angle);
  idle.set(Setting::point_diameter, idle.length(Setting::point_diameter) - 2 * outward(side) * spread);
  const std::optional<Flank> cutting = context.flank(sheet.printed, side);
  const std::optional<Flank> passing = context.flank(idle, opposite(side));
  if (!cutting || !passing) return NAN;
  const Flank swept = passing->turned_by(work.flanks[side].middle().angle - cutting->middle().angle);

  double gap = NAN;
  for (const FacePlace& place : GridSize{.span = 1}.places()) {
    const auto finished = other.at(work.face.at(place));
    const auto cut = swept.at(work.face.at(place));
    if (finished && cut) gap = std::fmin(gap, wrap_signed(cut->angle - finished->angle) * finished->lever());
  }
  for (const double u : {-1, 0, 1}) {
    const auto finished = root_point(other, work.face, u);
    const auto cut = root_point(swept, work.face, u);
    if (finished && cut) {
      gap = std::fmin(gap, wrap_signed(cut->angle - finished->angle) *
                               std::copysign(finished->width_per_angle, other.middle().lever()));
    }
  }
  return gap;
}

}  // namespace

std::optional<Check> check_blade_clearance(const Summary& summary, const SetupSheet& sheet) {
  const CutterDetails& cutter = sheet.given.cutter;
  if (sheet.cuts_both() || !(cutter.blade_point || cutter.spread || cutter.idle_blade_angle))
    return std::nullopt;
  if (cutter.spread.has_value() != cutter.idle_blade_angle.has_value()) {
    throw InputError(kSpreadBladeHalfGiven(sheet.info().table), sheet.info().table);
  }
  double gap = HUGE_VAL;
  if (cutter.blade_point) gap = in_mm(narrowest_slot(summary.set[sheet.member()]) - *cutter.blade_point);
  const double idle = cutter.spread && cutter.idle_blade_angle
                          ? idle_blade_gap(summary, sheet, *cutter.spread, *cutter.idle_blade_angle)
                          : HUGE_VAL;
  const auto& cuts_into = gap < idle ? kBladePointCutsOtherFlank : kIdleBladeCutsOtherFlank;
  const auto& clears = gap < idle ? kBladePointClearance : kIdleBladeClearance;
  if (!(idle >= gap)) gap = idle;
  const Diagnostic detail = std::isnan(gap) ? kIdleBladesNotFollowed()
                            : gap < 0       ? cuts_into(mm(-gap))
                                            : clears(mm(gap), mm(kLeastBladeClearance));
  return Check{CheckKind::clearance,
               sheet.info().title,
               gap >= kLeastBladeClearance,
               detail.in(summary.units),
               {sheet.info().table}};
}

}  // namespace cradle
