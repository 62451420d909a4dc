#pragma once

// Measures the fillets of an old part, to find the edge radius and the depth of the blade that cut it.

#include <optional>
#include <vector>

#include "flanks/surface/cut_member.h"

namespace cradle {

struct MeasuredEdge {
  Length radius;
  /// The height of the bottom of that radius above the root cone, in millimetres.
  double height = 0;
  /// The height above the root cone of the lowest points in the flank's half of the slot.
  double lowest = 0;
};

/// Fits the corner of the blade that would leave the fillet below this flank, near `u` along the face. The
/// member need only be close to the part, and may be a little deep or shallow. `sample` is shuffled and in
/// the part frame. Empty if it shows too little of the fillet.
std::optional<MeasuredEdge> measure_edge(const CutMember& member, Side side, const std::vector<Vec3>& sample,
                                         double module, double u);

/// Picks up to five points of this flank's fillet, at the height where the mate's tip passes. They are turned
/// into the slot at angle zero.
std::vector<Vec3> points_by_mates_tip(const CutMember& member, Side side, const std::vector<Vec3>& sample,
                                      double module, double u);

}  // namespace cradle
