#include "flanks/surface/flank.h"

#include <algorithm>

#include "flanks/surface/flank_deviation.h"

namespace cradle {
namespace {

constexpr int kMostNewtonSteps = 16;
/// Newton's method stops at a step this small, in radians. The last step is taken along the tangent, which
/// leaves an error of about its square.
constexpr double kLastStep = 2e-6;
constexpr double kLongestStep = 0.25;

/// Turns a unit vector by a small angle, with no call to sine or cosine, and returns the angle turned. The
/// half-angle form (a Cayley transform) keeps the vector's length exact.
[[gnu::always_inline]] inline double swing(Vec2& direction, double angle) {
  const double half = angle / 2;
  const double scale = 1 / (1 + half * half);
  const double cosine = (1 - half * half) * scale;
  const double sine = angle * scale;
  direction =
      Vec2(cosine * direction.x() - sine * direction.y(), sine * direction.x() + cosine * direction.y());
  // The series of 2 atan(half), good to rounding for steps up to kLongestStep.
  const double h2 = half * half;
  return angle *
         (1 -
          h2 * (1. / 3 -
                h2 * (1. / 5 - h2 * (1. / 7 - h2 * (1. / 9 - h2 * (1. / 11 - h2 * (1. / 13 - h2 / 15)))))));
}

/// The Newton step that takes a point, which moves by `first` and `second` with the two unknowns, to
/// `section`.
[[gnu::always_inline]] inline Vec2 newton_step(Section section, const Vec3& from_crossing, const Vec3& axis,
                                               const Vec3& first, const Vec3& second) {
  const double axial_residual = section.z - from_crossing.dot(axis);
  const double sphere_residual = (square(section.z) + square(section.r) - from_crossing.squaredNorm()) / 2;
  const double a = first.dot(axis);
  const double b = second.dot(axis);
  const double c = first.dot(from_crossing);
  const double d = second.dot(from_crossing);
  return Vec2(d * axial_residual - b * sphere_residual, a * sphere_residual - c * axial_residual) *
         (1 / (a * d - b * c));
}

/// The cone that touches the surface of a blade's edge at one depth.
struct TangentCone {
  TangentCone(const BladeEdge::Place& place, double depth, double blade_point_radius, double outward)
      : flare(outward * place.sine / place.cosine),
        point_radius(blade_point_radius + outward * place.offset - flare * depth),
        normal_radial(-outward * place.cosine),
        normal_axial(-place.sine) {}

  /// The cone's radius grows by `flare` for each unit of depth. Its normal has a radial part and an axial
  /// part.
  double flare, point_radius, normal_radial, normal_axial;
};

}  // namespace

Flank::Flank(const Cut& cut)
    : cut_(cut),
      frame_(cut.settings),
      point_radius_(in_mm(cut.blade.point_radius)),
      outward_(outward(cut.blade.cuts)),
      edge_(cut.blade),
      toprem_(BladeEdge::toprem_of(cut.blade)),
      is_plain_(edge_.curvature() == 0 && frame_.modified_roll_2c == 0 && frame_.modified_roll_6d == 0 &&
                frame_.helical_motion == 0) {}

std::optional<Flank> Flank::regenerate(const Cut& cut, Section middle) {
  Flank flank(cut);
  const CradleFrame& frame = flank.frame_;
  // A sheet's cradle angle need not be the middle of the roll, so rolls either side of it are tried too.
  for (const double roll : {0, 12, -12, 24, -24, 36, -36, 50, -50}) {
    FlankPoint start{.roll = roll * kDegree};
    // The cutter meets the side of the work that faces it.
    const Vec3 facing = -frame.work_from_machine(turned(frame.cutter_axis, start.roll));
    const double round_work = std::atan2(facing.y(), facing.x());
    const Vec3 point = frame.crossing_point + frame.machine_from_work({middle.r * cos(round_work),
                                                                       middle.r * sin(round_work), middle.z});
    const Vec3 from_cutter = turned(point, -start.roll) - frame.cutter_centre;
    start.round_cutter = Vec2(from_cutter.dot(frame.cutter_x), from_cutter.dot(frame.cutter_y)).normalized();
    const auto found = flank.walk(flank.edge_, middle, start, 0);
    if (found && std::abs(found->depth) < flank.point_radius_ / 2 &&
        std::abs(found->angle + frame.work_turn(found->roll) - round_work) < kPi / 2) {
      flank.middle_ = flank.relieved(middle, *found).value_or(*found);
      return flank;
    }
    if (frame.ratio_of_roll == 0) break;
  }
  return std::nullopt;
}

void Flank::set_part_frame(FlankPoint& point, const Vec3& position, const Vec3& normal) const {
  const double turn = turn_ - frame_.work_turn(point.roll);
  const double cosine = cos(turn);
  const double sine = sin(turn);
  point.angle = std::atan2(position.y(), position.x()) + turn;
  point.position = turned(position, cosine, sine);
  point.normal = turned(normal, cosine, sine);
}

std::optional<FlankPoint> Flank::formed_point(const BladeEdge& edge, Section section,
                                              const FlankPoint& start) const {
  FlankPoint point{.depth = start.depth, .round_cutter = start.round_cutter};
  TangentCone cone(edge.at(point.depth), point.depth, point_radius_, outward_);
  for (int count = 0; count < kMostNewtonSteps; ++count) {
    const Vec3 out = point.round_cutter.x() * frame_.cutter_x + point.round_cutter.y() * frame_.cutter_y;
    const Vec3 round = frame_.cutter_axis.cross(out);
    const Vec3 along_blade = cone.flare * out - frame_.cutter_axis;
    const double radius = cone.point_radius + cone.flare * point.depth;
    const Vec3 from_crossing =
        frame_.cutter_centre + cone.point_radius * out + point.depth * along_blade - frame_.crossing_point;

    // Newton's method solves for the way round the cutter and the depth. Depth is scaled by the radius so
    // that one tolerance serves both unknowns.
    Vec2 step = newton_step(section, from_crossing, frame_.work_axis, radius * round, radius * along_blade);
    const double size = step.cwiseAbs().maxCoeff();
    if (!std::isfinite(size) || radius <= 0) break;
    if (size > kLongestStep) step *= kLongestStep / size;
    swing(point.round_cutter, step[0]);
    point.depth += radius * step[1];
    if (edge.curvature() != 0) cone = {edge.at(point.depth), point.depth, point_radius_, outward_};
    if (size > kLastStep) continue;

    set_part_frame(
        point, frame_.work_from_machine(from_crossing + radius * (step[0] * round + step[1] * along_blade)),
        frame_.work_from_machine(cone.normal_radial * (out + step[0] * round) +
                                 cone.normal_axial * frame_.cutter_axis));
    return point;
  }
  return std::nullopt;
}

template <bool Plain>
std::optional<FlankPoint> Flank::generated_point(const BladeEdge& edge, Section section,
                                                 const FlankPoint& start) const {
  FlankPoint point{.roll = start.roll, .round_cutter = start.round_cutter};
  Vec2 rolled(cos(point.roll), sin(point.roll));
  const double curvature = Plain ? 0 : edge.curvature();
  double touches = curvature == 0 ? 0 : start.depth;
  TangentCone cone(edge.at(touches), touches, point_radius_, outward_);
  for (int count = 0; count < kMostNewtonSteps; ++count) {
    // In the cradle's frame the cutter stands still and the work has rolled back.
    const Vec3 axis = turned(frame_.work_axis, rolled.x(), -rolled.y());
    const Vec3 crossing =
        turned(Plain ? frame_.crossing_point : frame_.crossing_point_at(point.roll), rolled.x(), -rolled.y());
    const double rate = Plain ? frame_.ratio_of_roll : frame_.work_rate(point.roll);
    const Vec3 spin = Vec3::UnitZ() - rate * axis;
    Vec3 drift = rate * axis.cross(crossing);
    if (!Plain) drift.z() -= frame_.helical_motion;
    const Vec3 out = point.round_cutter.x() * frame_.cutter_x + point.round_cutter.y() * frame_.cutter_y;
    const Vec3 round = point.round_cutter.x() * frame_.cutter_y - point.round_cutter.y() * frame_.cutter_x;

    // The meshing equation, normal · velocity = 0. It changes by `gradient` · (a move of the point), and
    // along an arc also as the normal turns.
    Vec3 along_blade, normal, gradient, position;
    double by_depth = 0, per_depth = 0, depth = 0;
    for (int pass = 0;; ++pass) {
      along_blade = cone.flare * out - frame_.cutter_axis;
      normal = cone.normal_radial * out + cone.normal_axial * frame_.cutter_axis;
      gradient = normal.cross(spin);
      position = frame_.cutter_centre + cone.point_radius * out;
      if (!Plain) position += touches * along_blade;
      by_depth = gradient.dot(along_blade);
      if (curvature != 0) by_depth += curvature * along_blade.dot(spin.cross(position) + drift);
      per_depth = -1 / by_depth;
      const double deeper = (gradient.dot(position) + normal.dot(drift)) * per_depth;
      position += deeper * along_blade;
      depth = touches + deeper;
      // Far from the answer the depth may lie off the arc, so it is followed only so far.
      if (curvature == 0 || std::abs(deeper) < 1e-7 || pass == 3) break;
      touches = std::clamp(depth, -0.15 / std::abs(curvature), 0.25 / std::abs(curvature));
      cone = {edge.at(touches), touches, point_radius_, outward_};
    }
    const double radius = cone.point_radius + cone.flare * depth;
    const Vec3 velocity = spin.cross(position) + drift;
    const Vec3 past_head = frame_.velocity_past_head(position);
    const double by_round = cone.normal_radial * round.dot(velocity) + radius * gradient.dot(round);
    double by_roll = about_z(normal).dot(velocity) + gradient.dot(past_head);
    if (const double acceleration = Plain ? 0 : frame_.work_acceleration(point.roll); acceleration != 0)
      by_roll -= acceleration * normal.dot(axis.cross(position - crossing));
    const Vec3 with_round = radius * round + by_round * per_depth * along_blade;
    const Vec3 with_roll = past_head + by_roll * per_depth * along_blade;

    Vec2 step = newton_step(section, position - crossing, axis, with_round, with_roll);
    const double size = step.cwiseAbs().maxCoeff();
    if (!std::isfinite(size)) break;
    if (size > kLongestStep) step *= kLongestStep / size;
    if (size <= kLastStep) {
      // On the sheet that is left standing, the blade draws away from the point on both sides of this roll.
      const double drawing_away = by_roll - by_round * velocity.dot(round) / radius -
                                  by_depth * velocity.dot(along_blade) / (1 + square(cone.flare));
      if (drawing_away <= 0 || radius <= 0 || (curvature != 0 && std::abs(depth - touches) > 1e-5)) break;
      const Vec3 exact = position - crossing + step[0] * with_round + step[1] * with_roll;
      point.depth = depth + (step[0] * by_round + step[1] * by_roll) * per_depth;
      Vec3 exact_normal = normal + step[0] * cone.normal_radial * round + step[1] * about_z(normal);
      if (!Plain) exact_normal += curvature * (point.depth - touches) * along_blade;
      point.roll += step[1];
      swing(point.round_cutter, step[0]);
      set_part_frame(point, frame_.work_from_machine(turned(exact, rolled.x(), rolled.y())),
                     frame_.work_from_machine(turned(exact_normal, rolled.x(), rolled.y())));
      return point;
    }
    swing(point.round_cutter, step[0]);
    point.roll += swing(rolled, step[1]);
  }
  return std::nullopt;
}

std::optional<FlankPoint> Flank::walk(const BladeEdge& edge, Section section, const FlankPoint& start,
                                      int halvings) const {
  auto point = frame_.ratio_of_roll == 0 ? formed_point(edge, section, start)
               : is_plain_               ? generated_point<true>(edge, section, start)
                                         : generated_point<false>(edge, section, start);
  // A long way round the cutter, the blade crosses the same circle of the work again. A solution that far
  // from the start is refused.
  if (point && point->round_cutter.dot(start.round_cutter) > 0.7) return point;
  if (halvings == 0) return std::nullopt;
  const Section from = section_of(start.position);
  const auto halfway = walk(edge, {(from.z + section.z) / 2, (from.r + section.r) / 2}, start, halvings - 1);
  return halfway ? walk(edge, section, *halfway, halvings - 1) : std::nullopt;
}

std::optional<FlankPoint> Flank::relieved(Section section, const FlankPoint& main) const {
  if (!toprem_) return main;
  std::optional<FlankPoint> point = walk(*toprem_, section, main, 0);
  // The Toprem's smaller angle folds its envelope first, and the main edge does not reach below that.
  if (!point) return main.depth < in_mm(cut_.blade.toprem_depth) ? std::nullopt : std::optional(main);
  point->on_toprem = true;
  return (point->angle - main.angle) * main.lever() < 0 ? *point : main;
}

std::optional<FlankPoint> Flank::at(Section section, const FlankPoint& near) const {
  auto point = walk(edge_, section, near, 3);
  if (point && toprem_) point = relieved(section, *point);
  return point;
}

std::vector<std::optional<FlankPoint>> Flank::at(const std::vector<Section>& sections,
                                                 std::size_t columns) const {
  std::vector<std::optional<FlankPoint>> points;
  points.reserve(sections.size());
  for (std::size_t i = 0; i < sections.size(); ++i) {
    const std::size_t neighbour = i >= columns ? i - columns : i - 1;
    const bool has_neighbour = i > 0 && points[neighbour];
    auto& point =
        points.emplace_back(has_neighbour ? walk(edge_, sections[i], *points[neighbour], 0) : std::nullopt);
    if (point && toprem_) point = relieved(sections[i], *point);
    if (!point) point = at(sections[i]);
  }
  return points;
}

Flank Flank::without_toprem() const {
  Flank flank = *this;
  flank.toprem_.reset();
  flank.cut_.blade.toprem_depth = mm(0);
  if (middle_.on_toprem) flank.middle_ = flank.at(section_of(middle_.position)).value_or(middle_);
  return flank;
}

std::optional<Flank> Flank::toprem_alone() const {
  if (!toprem_) return std::nullopt;
  Flank flank = *this;
  flank.edge_ = *toprem_;
  flank.toprem_.reset();
  const auto middle = flank.at(section_of(middle_.position));
  if (!middle) return std::nullopt;
  flank.middle_ = *middle;
  return flank;
}

Flank Flank::measured_as(std::shared_ptr<const FlankDeviation> deviation) const {
  Flank flank = *this;
  flank.measured_ = std::move(deviation);
  return flank;
}

FlankPoint Flank::real(const FlankPoint& point) const {
  return measured_ ? measured_->applied_to(point) : point;
}

double Flank::measured_turn(FacePlace place) const { return measured_ ? measured_->turn_at(place) : 0; }

Flank Flank::with_edge_radius(Length radius) const {
  Flank flank = *this;
  flank.cut_.blade.edge_radius = radius;
  return flank;
}

Flank Flank::turned_by(double angle) const {
  Flank flank = *this;
  flank.turn_ += angle;
  flank.middle_.angle += angle;
  flank.middle_.position = turned(middle_.position, angle);
  flank.middle_.normal = turned(middle_.normal, angle);
  return flank;
}

}  // namespace cradle
