#include "settings/finding/edge_radius.h"

#include <algorithm>

#include "flanks/contact/active_profile.h"

namespace cradle {

Length edge_radius_for_slot(Length slot_width, Angle outside_blade, Angle inside_blade) {
  const auto corner = [](Angle blade) { return (1 - sin(blade)) / cos(blade); };
  return slot_width / (corner(outside_blade) + corner(inside_blade));
}

Length narrowest_slot(const CutMember& member) {
  double narrowest = NAN;
  for (const Length& width : measure_widths(member).slot_width)
    narrowest = std::fmin(narrowest, in_mm(width));
  return mm(narrowest);
}

Length fitting_edge_radius(const CutMember& member) {
  return edge_radius_for_slot(narrowest_slot(member), member.flanks.concave.cut().blade.blade_angle,
                              member.flanks.convex.cut().blade.blade_angle);
}

Length largest_edge_radius(const MachineContext& context, const GearSet& set,
                           const std::vector<Side>& sides) {
  const CutMember& member = set[context.member];
  double below_working_depth = HUGE_VAL;
  double clear_of_mate = 0.12 * in_mm(set.blank.mean_normal_module);
  for (const Side side : sides) {
    const Flank& flank = member.flanks[side];
    const Flank& gear_flank = set.gear.flanks[context.member == Member::gear ? side : opposite(side)];
    const auto limit_by = [&](double& radius, std::optional<Section> lowest) {
      const auto point = lowest ? flank.at(*lowest) : std::nullopt;
      if (point) radius = std::min(radius, point->depth / (1 - sin(flank.cut().blade.blade_angle)));
    };
    for (const FacePlace& place : GridSize{5, 1, 1}.places()) {
      limit_by(below_working_depth, member.face.at({place.u, -1}));
      limit_by(clear_of_mate, lowest_contact(set.blank, gear_flank, context.member, 0.8 * place.u));
    }
  }
  const Length fitting = fitting_edge_radius(member);
  return mm(context.step_below(Setting::edge_radius,
                               std::fmin(in_mm(fitting), std::max(below_working_depth, clear_of_mate))));
}

}  // namespace cradle
