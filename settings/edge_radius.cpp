#include "settings/edge_radius.h"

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

Length largest_edge_radius(const Station& station, const CutMember& member, const std::vector<Side>& sides) {
  double radius =
      in_mm(edge_radius_for_slot(narrowest_slot(member), member.flanks.concave.cut().blade.blade_angle,
                                 member.flanks.convex.cut().blade.blade_angle));
  for (const Side side : sides) {
    const Flank& flank = member.flanks[side];
    for (const FacePlace& place : GridSize{5, 1, 1}.places()) {
      const auto lowest = flank.at(member.face.at({place.u, -1}));
      if (lowest) radius = std::fmin(radius, lowest->depth / (1 - sin(flank.cut().blade.blade_angle)));
    }
  }
  return mm(station.step_below(Setting::edge_radius, radius));
}

}  // namespace cradle
