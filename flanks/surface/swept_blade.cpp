#include "flanks/surface/swept_blade.h"

#include <algorithm>

#include "flanks/surface/bisection.h"

namespace cradle {
namespace {

struct BladeApproach : SurfaceDistance {
  /// The change of the distance with the roll.
  double slope = 0;
};

/// One edge of a blade with its edge radius, rolled past one point of the work. A blade with Toprem has two
/// such edges, and cuts whatever either of them does.
class RolledEdge {
 public:
  RolledEdge(const Flank& flank, const BladeEdge& edge, const Vec3& point)
      : flank_(flank),
        edge_(edge),
        corner_(edge.corner(in_mm(flank.cut().blade.edge_radius))),
        point_(point) {}

  [[nodiscard]] BladeApproach at(double roll) const {
    const CradleFrame& frame = flank_.frame();
    const Blade& blade = flank_.cut().blade;
    const double work_turn = frame.work_turn(roll) - flank_.turn();
    const Vec3 in_machine =
        frame.crossing_point_at(roll) + frame.machine_from_work(turned(point_, work_turn));
    const Vec3 from_cutter = turned(in_machine, -roll) - frame.cutter_centre;
    const double depth = -from_cutter.dot(frame.cutter_axis);
    const Vec3 radial = from_cutter + depth * frame.cutter_axis;
    const double radius = radial.norm();

    const double way = outward(blade.cuts);
    const Vec2 in_section(way * (radius - in_mm(blade.point_radius)), depth);
    const Vec2 from_centre = in_section - corner_.centre;
    BladeEdge::Distance nearest = edge_.distance_of(in_section);
    const bool by_corner =
        from_centre.x() > 0 && from_centre.dot(Vec2(corner_.place.sine, corner_.place.cosine)) < 0;
    const bool by_point = -depth > nearest.distance;
    if (by_point) nearest = {-depth, Vec2(0, -1)};
    if (by_corner) nearest = {from_centre.norm() - in_mm(blade.edge_radius), from_centre.normalized()};

    const Vec3 normal =
        turned(nearest.away.y() * frame.cutter_axis - way * nearest.away.x() / radius * radial, roll);
    return {
        {nearest.distance, turned(frame.work_from_machine(normal), -work_turn), roll, by_corner || by_point},
        normal.dot(frame.relative_velocity(in_machine, roll))};
  }

 private:
  const Flank& flank_;
  BladeEdge edge_;
  BladeEdge::Corner corner_;
  Vec3 point_;
};

/// Finds the closest approach between two rolls that bracket it, by the Illinois variant of regula falsi
/// (false position).
BladeApproach closest_between(const RolledEdge& edge, BladeApproach closing, BladeApproach leaving) {
  double closing_slope = closing.slope;
  double leaving_slope = leaving.slope;
  int last_side = 0;
  for (int count = 0; count < 40; ++count) {
    BladeApproach between =
        edge.at(std::lerp(closing.roll, leaving.roll, closing_slope / (closing_slope - leaving_slope)));
    if (std::abs(between.slope) < 1e-7) return between;
    const int side = between.slope < 0 ? -1 : 1;
    (side < 0 ? closing : leaving) = between;
    (side < 0 ? closing_slope : leaving_slope) = between.slope;
    if (side == last_side) (side < 0 ? leaving_slope : closing_slope) /= 2;
    last_side = side;
  }
  return closing.distance < leaving.distance ? closing : leaving;
}

SurfaceDistance distance_from_edge(const Flank& flank, const BladeEdge& blade_edge, const Vec3& point) {
  const RolledEdge edge(flank, blade_edge, point);
  if (flank.frame().ratio_of_roll == 0) return edge.at(0);

  // Roll the point through the cut, about where it faces the cutter as the flank's middle does.
  const FlankPoint& middle = flank.middle();
  const double ratio = flank.frame().work_rate(middle.roll);
  const double centre = middle.roll - wrap_signed(std::atan2(point.y(), point.x()) - middle.angle) / ratio;
  const double reach = std::min(75 * kDegree / ratio, 40 * kDegree);
  constexpr int kHalfSamples = 16;
  BladeApproach last = edge.at(centre - reach);
  BladeApproach closest = last;
  for (int sample = 1 - kHalfSamples; sample <= kHalfSamples; ++sample) {
    const BladeApproach next = edge.at(centre + reach * sample / kHalfSamples);
    const BladeApproach least = last.slope < 0 && next.slope >= 0 ? closest_between(edge, last, next) : next;
    if (least.distance < closest.distance) closest = least;
    last = next;
  }
  return closest;
}

/// Finds by bisection the lowest v, to a few micrometres, at which `stands` still holds. It must hold at
/// `top`.
template <typename Test>
double lowest_standing(double top, double bottom, Test stands) {
  return last_holding(top, bottom, 14, stands);
}

}  // namespace

SurfaceDistance distance_from_cut(const Flank& flank, const Vec3& point) {
  const Blade& blade = flank.cut().blade;
  SurfaceDistance main = distance_from_edge(flank, BladeEdge(blade), point);
  const std::optional<BladeEdge> toprem = BladeEdge::toprem_of(blade);
  if (!toprem) return main;
  const SurfaceDistance relieving = distance_from_edge(flank, *toprem, point);
  return relieving.distance < main.distance ? relieving : main;
}

SurfaceDistance distance_at_roll(const Flank& flank, const Vec3& point, double roll) {
  const Blade& blade = flank.cut().blade;
  SurfaceDistance nearest = RolledEdge(flank, BladeEdge(blade), point).at(roll);
  if (const std::optional<BladeEdge> toprem = BladeEdge::toprem_of(blade)) {
    BladeApproach relieving = RolledEdge(flank, *toprem, point).at(roll);
    if (relieving.distance < nearest.distance) return relieving;
  }
  return nearest;
}

std::optional<CutPoint> cut_point(const Flank& flank, const ToothFace& face, Section section) {
  const double u = face.u_of(section);
  std::optional<FlankPoint> start = flank.at(section);
  if (start && start->depth >= edge_depth(flank.cut().blade) &&
      distance_from_cut(flank, start->position).distance > -1e-6) {
    return CutPoint{start->position, start->normal, start->angle,
                    start->on_toprem ? Region::toprem : Region::flank};
  }
  const auto foot = flank_foot(flank, face, u);
  if (foot) start = flank.at(face.at({u, foot->v}));
  if (!foot || !start) return std::nullopt;

  // Coming from within the tooth, the distance falls ever more slowly, so Newton's steps never overshoot.
  const double facing = std::copysign(1.0, start->lever());
  double angle = start->angle;
  for (int count = 0; count < 60 && std::abs(angle - start->angle) < 0.5; ++count) {
    const Vec3 position(section.r * cos(angle), section.r * sin(angle), section.z);
    const SurfaceDistance near = distance_from_cut(flank, position);
    if (std::abs(near.distance) < 1e-8) {
      return CutPoint{position, near.normal, angle,
                      foot->undercut && near.on_edge ? Region::undercut
                      : near.on_edge                 ? Region::fillet
                                                     : Region::flank};
    }
    const double lever = facing * std::max(facing * about_z(position).dot(near.normal), 0.02 * section.r);
    angle += near.distance / lever;
  }
  return std::nullopt;
}

std::optional<double> toprem_top(const Flank& flank, const ToothFace& face, double u) {
  if (!flank.has_toprem()) return std::nullopt;
  return lowest_standing(1, face.place_of(face.at_height(u, face.root_height(u))).v, [&](double v) {
    const auto point = flank.at(face.at({u, v}));
    return point && !point->on_toprem;
  });
}

std::optional<FlankFoot> flank_foot(const Flank& flank, const ToothFace& face, double u) {
  const double edge = edge_depth(flank.cut().blade);
  std::optional<FlankPoint> lowest = flank.at(face.at({u, 1}));
  if (!lowest || lowest->depth < edge) return std::nullopt;
  const double below_root = face.place_of(face.at_height(u, face.root_height(u))).v - 0.2;
  const double end = lowest_standing(1, below_root, [&](double v) {
    const auto point = flank.at(face.at({u, v}), *lowest);
    if (!point || point->depth < edge) return false;
    lowest = point;
    return true;
  });
  // The envelope ends at the blade's edge radius, unless it folds first.
  const double fold_margin = 0.01 * (face.tip_height(u) - face.root_height(u));
  if (lowest->depth < edge + fold_margin || flank.frame().ratio_of_roll == 0) return FlankFoot{end, false};
  // A short Toprem leaves only its edge radius to meet the flank, at a ridge. That is its purpose.
  if (flank.has_toprem() && flank.at(face.at({u, end - 0.005}), *lowest)) return FlankFoot{end, false};
  return FlankFoot{lowest_standing(1, end,
                                   [&](double v) {
                                     const auto point = flank.at(face.at({u, v}));
                                     return point &&
                                            distance_from_cut(flank, point->position).distance > -1e-4;
                                   }),
                   true};
}

}  // namespace cradle
