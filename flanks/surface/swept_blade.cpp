#include "flanks/surface/swept_blade.h"

#include <algorithm>

namespace cradle {
namespace {

struct BladeApproach : SurfaceDistance {
  /// The change of the distance with the roll.
  double slope = 0;
};

BladeApproach approach_at(const Flank& flank, const Vec3& point, double roll) {
  const CradleFrame& frame = flank.frame();
  const Blade& blade = flank.cut().blade;
  const double work_turn = frame.ratio_of_roll * roll - flank.turn();
  const Vec3 in_machine = frame.crossing_point + frame.machine_from_work(turned(point, work_turn));
  const Vec3 from_cutter = turned(in_machine, -roll) - frame.cutter_centre;
  const double depth = -from_cutter.dot(frame.cutter_axis);
  const Vec3 radial = from_cutter + depth * frame.cutter_axis;
  const double radius = radial.norm();

  // The blade's section: x toward the flank from the blade's point, y the depth. Rounding its corner is the
  // same as growing a smaller sharp corner, at the centre of the edge radius, by that radius.
  const double way = outward(blade.cuts);
  const double edge = in_mm(blade.edge_radius);
  const Vec2 side_normal(cos(blade.blade_angle), -sin(blade.blade_angle));
  const Vec2 from_centre(
      way * (radius - in_mm(blade.point_radius)) + edge * (1 + side_normal.y()) / side_normal.x(),
      depth - edge);
  const double up_the_side = side_normal.x() * from_centre.y() - side_normal.y() * from_centre.x();
  Vec2 away = from_centre.dot(side_normal) >= -from_centre.y() ? side_normal : Vec2(0, -1);
  if (from_centre.x() > 0 && up_the_side < 0) away = from_centre.normalized();

  const Vec3 normal = turned(away.y() * frame.cutter_axis - way * away.x() / radius * radial, roll);
  return {{from_centre.dot(away) - edge, turned(frame.work_from_machine(normal), -work_turn), roll,
           away != side_normal},
          normal.dot(frame.relative_velocity(in_machine))};
}

/// The closest approach between two rolls that enclose one, by false position with the Illinois rule.
BladeApproach closest_between(const Flank& flank, const Vec3& point, BladeApproach closing,
                              BladeApproach leaving) {
  double closing_slope = closing.slope;
  double leaving_slope = leaving.slope;
  int last_side = 0;
  for (int count = 0; count < 40; ++count) {
    BladeApproach between = approach_at(
        flank, point, std::lerp(closing.roll, leaving.roll, closing_slope / (closing_slope - leaving_slope)));
    if (std::abs(between.slope) < 1e-7) return between;
    const int side = between.slope < 0 ? -1 : 1;
    (side < 0 ? closing : leaving) = between;
    (side < 0 ? closing_slope : leaving_slope) = between.slope;
    if (side == last_side) (side < 0 ? leaving_slope : closing_slope) /= 2;
    last_side = side;
  }
  return closing.distance < leaving.distance ? closing : leaving;
}

/// The lowest v, to a few micrometres, at which `stands` still holds. It holds at `top`.
template <typename Test>
double lowest_standing(double top, double bottom, Test stands) {
  for (int count = 0; count < 14; ++count) {
    const double between = (top + bottom) / 2;
    (stands(between) ? top : bottom) = between;
  }
  return top;
}

}  // namespace

double edge_depth(const Blade& blade) { return in_mm(blade.edge_radius) * (1 - sin(blade.blade_angle)); }

SurfaceDistance distance_from_cut(const Flank& flank, const Vec3& point) {
  const double ratio = flank.frame().ratio_of_roll;
  if (ratio == 0) return approach_at(flank, point, 0);

  // Roll the point through the cut, about where it faces the cutter as the flank's middle does.
  const FlankPoint& middle = flank.middle();
  const double centre = middle.roll - wrap_signed(std::atan2(point.y(), point.x()) - middle.angle) / ratio;
  const double reach = std::min(75 * kDegree / ratio, 40 * kDegree);
  constexpr int kHalfSamples = 16;
  BladeApproach last = approach_at(flank, point, centre - reach);
  BladeApproach closest = last;
  for (int sample = 1 - kHalfSamples; sample <= kHalfSamples; ++sample) {
    const BladeApproach next = approach_at(flank, point, centre + reach * sample / kHalfSamples);
    const BladeApproach least =
        last.slope < 0 && next.slope >= 0 ? closest_between(flank, point, last, next) : next;
    if (least.distance < closest.distance) closest = least;
    last = next;
  }
  return closest;
}

std::optional<CutPoint> cut_point(const Flank& flank, const ToothFace& face, Section section) {
  const double u = face.u_of(section);
  std::optional<FlankPoint> start = flank.at(section);
  if (start && start->depth >= edge_depth(flank.cut().blade) &&
      distance_from_cut(flank, start->position).distance > -1e-6) {
    return CutPoint{start->position, start->normal, start->angle, Region::flank};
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
  return FlankFoot{lowest_standing(1, end,
                                   [&](double v) {
                                     const auto point = flank.at(face.at({u, v}));
                                     return point &&
                                            distance_from_cut(flank, point->position).distance > -1e-4;
                                   }),
                   true};
}

}  // namespace cradle
