#pragma once

// The shape of a cutter's blade in its own section: the cutting edge, the Toprem and the edge radius.

#include <optional>

#include "core/vector.h"
#include "machines/cut.h"

namespace cradle {

/// A cutting edge, straight or an arc, carried on past its ends. In the blade's section x runs from the point
/// radius toward the flank, and y is the depth behind the points.
class BladeEdge {
 public:
  /// The edge at one depth, with the sine and cosine of its blade angle there.
  struct Place {
    double offset = 0;
    double sine = 0;
    double cosine = 1;
  };
  /// An edge radius that touches this edge and the plane of the points.
  struct Corner {
    Vec2 centre;
    /// The depth and the place at which the radius touches the edge.
    double depth = 0;
    Place place;
  };
  struct Distance {
    /// The distance from the edge, which is positive on the flank's side.
    double distance = 0;
    Vec2 away;
  };

  /// The edge that cuts the working flank.
  explicit BladeEdge(const Blade& blade);
  /// The edge of the blade's Toprem. Empty for a blade that has none.
  static std::optional<BladeEdge> toprem_of(const Blade& blade);

  [[nodiscard]] double curvature() const { return curvature_; }
  /// The edge at this depth. Its values are NaN beyond the depth at which an arc lies parallel to the plane
  /// of the points.
  [[nodiscard]] Place at(double depth) const {
    const double along = depth - depth_;
    const double sine = known_.sine + curvature_ * along;
    const double cosine = curvature_ == 0 ? known_.cosine : std::sqrt(1 - sine * sine);
    return {known_.offset + along * (sine + known_.sine) / (cosine + known_.cosine), sine, cosine};
  }
  [[nodiscard]] Corner corner(double edge_radius) const;
  [[nodiscard]] Distance distance_of(const Vec2& point) const;

 private:
  double depth_;
  Place known_;
  double curvature_;
};

/// The corner that reaches furthest toward the flank, and so cuts the fillet.
BladeEdge::Corner cutting_corner(const Blade& blade, double edge_radius);

/// The depth behind the blade's point at which its edge radius meets its side.
double edge_depth(const Blade& blade);

}  // namespace cradle
