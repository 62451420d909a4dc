#include "settings/confirming/old_summary.h"

#include <algorithm>

#include "core/error.h"
#include "machines/change_gears.h"
#include "settings/finding/gear_setup.h"
#include "settings/finding/pinion_setup.h"
#include "settings/typed_setup.h"
#include "settings/verifying/mesh_check.h"
#include "settings/verifying/verification.h"

namespace cradle {
namespace {

/// Sheets put their cradle angle near the middle of the roll, but not on it.
constexpr double kMostRollToMiddle = 25 * kDegree;

/// Whether the cutter's centre is roughly where the blank needs it. This is far quicker than regenerating a
/// flank, and most wrong readings fail it.
bool is_near_its_place(const MachineContext& context, const BasicSettings& settings) {
  const MemberBlank& gear = context.blank.gear;
  const double cutter = in_mm(context.blank.design.cutter_diameter) / 2;
  const Vec2 usual(in_mm(gear.mean_cone_distance) - cutter * sin(gear.spiral_angle),
                   hand_sign(context.work().hand) * cutter * cos(gear.spiral_angle));
  const Vec2 centre = in_mm(settings.radial) * Vec2(cos(settings.cradle_angle), sin(settings.cradle_angle));
  return (centre - usual).norm() < 0.8 * usual.norm();
}

}  // namespace

SheetEvidence::SheetEvidence(const OldSummary& summary, const Machine& machine)
    : name_(summary.name), units_(summary.request.units), blank_(requested_blank(summary.request)) {
  for (const CutInfo& cut : finishing_cuts(blank_.design)) {
    const Setup& held = summary.request.setup(cut.kind).held;
    Setup typed = with_cutter_as_typed(held, blank_.design, cut.kind);
    if (cut.member == Member::gear) typed.set(Setting::cutter_diameter, blank_.design.cutter_diameter);
    const bool generated = cut.member == Member::pinion || blank_.design.gear_cut == GearCut::generated;
    const std::optional<Machine>& other = summary.elsewhere[cut.member];
    if (!other && !can_read(machine, typed))
      as_typed({machine, blank_, cut.member, units_}, typed, cut.kind);  // names the dial
    if (!other && gives_every_setting(typed, cut.kind, generated)) {
      columns_.push_back({cut, blank_[cut.member].hand, without_toprem(typed)});
      continue;
    }
    if (!other && has_machine_settings(typed)) incomplete_.push_back(cut.kind);
    if (cut.member == Member::pinion) continue;
    const MachineContext context(other ? *other : machine, blank_, Member::gear, units_);
    gear_ = context.cut_together(find_gear_setup(context, without_toprem(as_typed(context, held, cut.kind))));
  }
}

std::optional<double> SheetEvidence::suggested_constant(const Column& column, const Machine& machine) const {
  const auto& [decimal, gears] = column.typed.typed_ratio;
  if (!decimal && !gears) return std::nullopt;
  const MachineContext context(machine, blank_, column.cut.member, units_);
  return column.typed.value_or(Setting::ratio_of_roll, usual_ratio(context)) * context.work().teeth /
         (decimal ? *decimal : ratio_of(*gears));
}

std::optional<Setup> SheetEvidence::read(const MachineContext& context, const Column& column) const {
  try {
    return as_typed(context, column.typed, column.cut.kind);
  } catch (const InputError&) {
    return std::nullopt;  // its forms of the ratio disagree with this constant
  }
}

bool SheetEvidence::cuts_blank(const MachineContext& context, const Column& column) const {
  if (!is_near_its_place(context, context.dials.basic(column.typed))) return false;
  const std::optional<Setup> setup = read(context, column);
  if (!setup) return false;
  for (const Side side : column.cut.sides) {
    const auto flank = context.flank(*setup, side);
    const auto point = flank ? flank->at(context.face.pitch_point()) : std::nullopt;
    if (!point || std::abs(point->roll) > kMostRollToMiddle) return false;
    if (std::abs(in_degrees(flank_angles(*point, context.face, column.hand).spiral -
                            context.work().spiral_angle)) > 3)
      return false;
    if (context.member == Member::pinion &&
        std::abs(worst_pinion_root(*flank, context.face)) > in_mm(context.limits.most_pinion_root(blank_)))
      return false;
  }
  if (context.member == Member::pinion) return true;
  const CutMember gear = context.cut_together(*setup);
  return std::abs(in_mm(worst_gear_root(gear))) <= in_mm(blank_.clearance) / 2 &&
         (!setup->is_generated() || std::abs(in_degrees(opening_past_blades(gear))) < 0.75);
}

bool SheetEvidence::cuts_blank(const Machine& machine, Hand hand) const {
  return std::ranges::all_of(columns_, [&](const Column& column) {
    return column.hand != hand || cuts_blank({machine, blank_, column.cut.member, units_}, column);
  });
}

bool SheetEvidence::meshes(const Machine& machine) const {
  std::optional<CutMember> gear = gear_;
  for (const Column& column : columns_) {
    const MachineContext context(machine, blank_, column.cut.member, units_);
    const std::optional<Setup> setup = read(context, column);
    if (!setup) return false;
    for (const Side side : column.cut.sides) {
      const auto flank = context.flank(*setup, side);
      if (!flank) return false;
      if (context.member == Member::pinion &&
          !lowest_on_flank(ease_off(*flank, gear->flanks[opposite(side)], gear->face, Assembly(blank_))))
        return false;
    }
    if (context.member == Member::gear) gear = context.cut_together(*setup);
  }
  return true;
}

}  // namespace cradle
