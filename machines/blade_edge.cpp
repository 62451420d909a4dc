#include "machines/blade_edge.h"

namespace cradle {

BladeEdge::BladeEdge(const Blade& blade)
    : depth_(in_mm(blade.reference_depth)),
      known_{0, sin(blade.blade_angle), cos(blade.blade_angle)},
      curvature_(in_mm(blade.radius) == 0 ? 0 : 1 / in_mm(blade.radius)) {
  known_.offset = depth_ * known_.sine / known_.cosine;
}

std::optional<BladeEdge> BladeEdge::toprem_of(const Blade& blade) {
  if (in_mm(blade.toprem_depth) == 0 || in_radians(blade.toprem_angle) == 0) return std::nullopt;
  BladeEdge edge(blade);
  const Place start = edge.at(in_mm(blade.toprem_depth));
  const double angle = std::asin(start.sine) - in_radians(blade.toprem_angle);
  edge.depth_ = in_mm(blade.toprem_depth);
  edge.known_ = {start.offset, sin(angle), cos(angle)};
  return edge;
}

BladeEdge::Corner BladeEdge::corner(double edge_radius) const {
  const double depth = edge_radius * (1 - known_.sine + curvature_ * depth_) / (1 + edge_radius * curvature_);
  const Place place = at(depth);
  return {{place.offset - edge_radius * place.cosine, edge_radius}, depth, place};
}

BladeEdge::Distance BladeEdge::distance_of(const Vec2& point) const {
  const Vec2 from_known = point - Vec2(known_.offset, depth_);
  const Vec2 normal(known_.cosine, -known_.sine);
  if (curvature_ == 0) return {from_known.dot(normal), normal};
  // In this form a very long radius loses no digits.
  const Vec2 to_centre = normal - curvature_ * from_known;
  const double length = to_centre.norm();
  return {(2 * from_known.dot(normal) - curvature_ * from_known.squaredNorm()) / (1 + length),
          to_centre / length};
}

BladeEdge::Corner cutting_corner(const Blade& blade, double edge_radius) {
  const BladeEdge::Corner main = BladeEdge(blade).corner(edge_radius);
  const std::optional<BladeEdge> toprem = BladeEdge::toprem_of(blade);
  const BladeEdge::Corner relieving = toprem ? toprem->corner(edge_radius) : main;
  return relieving.centre.x() > main.centre.x() ? relieving : main;
}

double edge_depth(const Blade& blade) { return cutting_corner(blade, in_mm(blade.edge_radius)).depth; }

}  // namespace cradle
