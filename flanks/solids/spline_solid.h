#pragma once

// The data from which cad/ builds a STEP model.

#include <array>
#include <vector>

#include "flanks/solids/body.h"

namespace cradle {

/// A whole member as the points that a CAD model's surfaces must pass through, in its part frame.
struct SplineSolid {
  /// One surface of a tooth. A cubic spline through its points, at even steps of its parameters, follows the
  /// true surface.
  struct Strip {
    /// The points run profile by profile from toe to heel, and within a profile in the direction of growing
    /// angle.
    std::vector<Vec3> points;
    /// Each point's angle about z, which runs on without a jump of 2π.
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
  /// Where the solid is to stand: the part frame's origin, and the points 1 mm along its x and z.
  std::vector<Vec3> frame{Vec3::Zero(), Vec3::UnitX(), Vec3::UnitZ()};
};

/// Points are added until the flanks are followed within 0.3 µm and the fillets within 2 µm, or there are too
/// many. Throws as `make_solid` does.
SplineSolid spline_solid(const CutMember& member, const Body& body);

}  // namespace cradle
