#include "flanks/contact/tip_interference.h"

#include <algorithm>

#include "flanks/contact/active_profile.h"
#include "flanks/contact/assembly.h"
#include "flanks/surface/swept_blade.h"

namespace cradle {

TipPath::TipPath(const GearSet& set, Member member, Side side)
    : TipPath(set.blank, member, set[member].flanks[side],
              set.gear.flanks[member == Member::gear ? side : opposite(side)]) {}

TipPath::TipPath(const Blank& blank, Member member, const Flank& own, const Flank& of_gear) {
  const Assembly assembly(blank);
  const ToothFace face(blank, member);
  const Flank flank = own.without_toprem();
  const Flank gear_flank = member == Member::gear ? flank : of_gear;
  for (const double u : {-0.8, 0.0, 0.8}) {
    const auto on_gear = member == Member::gear ? lowest_contact(blank, of_gear, member, u)
                                                : ToothFace(blank, Member::gear).at({u, 1});
    const auto gear_point = on_gear ? gear_flank.at(*on_gear) : std::nullopt;
    const auto mate = gear_point ? assembly.conjugate(*gear_point) : std::nullopt;
    const auto touched = mate && member == Member::pinion ? flank.at(mate->section) : gear_point;
    if (!mate || !touched) continue;  // undercut has taken that part of the flank

    const Vec3 pinion_point = turned({mate->section.r, 0, mate->section.z}, mate->angle);
    const auto tip_at = [&](double turn) {
      const double pinion_turn = assembly.ratio * turn;
      if (member == Member::gear)
        return turned(assembly.pinion_origin + assembly.mesh_from_pinion(turned(pinion_point, -pinion_turn)),
                      -turn);
      return turned(assembly.pinion_from_mesh(turned(gear_point->position, turn) - assembly.pinion_origin),
                    pinion_turn + touched->angle - mate->angle);
    };
    // From there the tip sinks into the slot, and then crosses to its other side.
    const auto height = [&](double turn) { return face.above_root(section_of(tip_at(turn))); };
    double step = 2 * kPi / blank.gear.teeth / 40;
    if (height(mate->gear_turn + step) > height(mate->gear_turn - step)) step = -step;
    const double top = height(mate->gear_turn);
    for (int i = 0; i < 120; i += 1 + i / 6) {
      const Vec3 tip = tip_at(mate->gear_turn + i * step);
      if (height(mate->gear_turn + i * step) > top) break;
      if (std::abs(face.u_of(section_of(tip))) <= 1) points_.push_back(tip);
    }
  }
}

Length TipPath::strike(const Flank& flank) const {
  double deepest = 0;
  for (const Vec3& point : points_) {
    const SurfaceDistance near = distance_from_cut(flank, point);
    if (near.on_edge) deepest = std::max(deepest, near.distance);
  }
  return mm(deepest);
}

}  // namespace cradle
