#include "settings/verifying/blade_clearance.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.h"
#include "core/text.h"
#include "flanks/surface/root_line.h"
#include "settings/finding/edge_radius.h"

namespace cradle {
namespace {

/// Room for the stock to be divided a little unevenly, in millimetres.
constexpr double kLeastBladeClearance = 0.05;

/// The least gap between the idle blades and the other finished flank, fillet aside, and between their points
/// and its foot. Not a number where they cut no surface.
double idle_blade_gap(const Summary& summary, const SetupSheet& sheet, Length spread, Angle blade_angle) {
  const Side side = sheet.sides.front();
  const MachineContext context = summary.context(sheet.member);
  const CutMember& work = summary.set[sheet.member];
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
    throw InputError(
        fmt::format("A spread-blade cutter in {} needs both spread and idle_blade_angle.", sheet.table),
        sheet.table);
  }
  double gap = HUGE_VAL;
  if (cutter.blade_point) gap = in_mm(narrowest_slot(summary.set[sheet.member]) - *cutter.blade_point);
  const double idle = cutter.spread && cutter.idle_blade_angle
                          ? idle_blade_gap(summary, sheet, *cutter.spread, *cutter.idle_blade_angle)
                          : HUGE_VAL;
  const char* what = gap < idle ? "The blade's point" : "The idle blade";
  if (!(idle >= gap)) gap = idle;
  const auto shown = [&](double length) { return print_with_unit(mm(length), summary.units); };
  return Check{"Clearance, " + replaced(sheet.table, ".", " "), gap >= kLeastBladeClearance,
               std::isnan(gap) ? "The idle blades cannot be followed through the slot."
               : gap < 0 ? fmt::format("{} would cut {} into the other flank. Take a narrower cutter.", what,
                                       shown(-gap))
                         : fmt::format("{} clears the other flank by {}; {} is needed.", what, shown(gap),
                                       shown(kLeastBladeClearance))};
}

}  // namespace cradle
