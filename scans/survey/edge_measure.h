#pragma once

#include <optional>
#include <vector>

#include "flanks/surface/cut_member.h"

namespace cradle {

struct MeasuredEdge {
  Length radius;
  /// Of the bottom of that radius above the root cone, in millimetres.
  double height = 0;
  /// The same of the lowest points in the flank's half of the slot.
  double lowest = 0;
};

/// The corner of the blade that would leave the fillet below this flank, about `u` along the face. The
/// member need only be near the part, and a little deep or shallow. `sample` is shuffled and in the part
/// frame. Empty if it shows too little of the fillet.
std::optional<MeasuredEdge> measure_edge(const CutMember& member, Side side, const std::vector<Vec3>& sample,
                                         double module, double u);

/// Up to five points of that fillet, at the height where the mate's tip passes. They are turned into the
/// slot at angle zero.
std::vector<Vec3> points_by_mates_tip(const CutMember& member, Side side, const std::vector<Vec3>& sample,
                                      double module, double u);

}  // namespace cradle
