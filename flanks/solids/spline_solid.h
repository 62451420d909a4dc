#pragma once

#include <array>
#include <vector>

#include "flanks/solids/body.h"

namespace cradle {

/// A whole member as the points that a CAD model's surfaces must pass through, in its part frame.
struct SplineSolid {
  /// A cubic spline through these at even steps of its parameters follows the true surface.
  struct Strip {
    /// Profile by profile from toe to heel, each the way of growing angle.
    std::vector<Vec3> points;
    /// About z, without a jump.
    std::vector<double> angles;
    int across = 0;
  };

  Member member = Member::pinion;
  int teeth = 0;
  /// One pitch: a fillet, a flank, the top land, a flank, a fillet and the root land. Neighbours share their
  /// border.
  std::array<Strip, 6> strips;
  /// The turned body's corners, from the rim at the heel round the back to the rim at the toe.
  std::vector<Section> outline;
  /// Where it is to stand: the part frame's origin, and the points 1 mm along its x and z.
  std::vector<Vec3> frame{Vec3::Zero(), Vec3::UnitX(), Vec3::UnitZ()};
};

/// Points are added until the flanks are followed within 0.3 µm and the fillets within 2 µm, or there are too
/// many. Throws as `make_solid` does.
SplineSolid spline_solid(const CutMember& member, const Body& body);

}  // namespace cradle
