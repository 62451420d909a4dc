#include "flanks/surface/flank.h"

#include <algorithm>

namespace cradle {
namespace {

constexpr int kMostNewtonSteps = 16;
/// In radians. The last step is taken along the tangent, which leaves an error of about its square.
constexpr double kLastStep = 2e-6;
constexpr double kLongestStep = 0.25;

/// Turns a unit vector by a small angle, with no call to sine or cosine, and returns the angle turned.
/// The half-angle form keeps its length exact.
double swing(Vec2& direction, double angle) {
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
Vec2 newton_step(Section section, const Vec3& from_crossing, const Vec3& axis, const Vec3& first,
                 const Vec3& second) {
  const double axial_miss = section.z - from_crossing.dot(axis);
  const double sphere_miss = (square(section.z) + square(section.r) - from_crossing.squaredNorm()) / 2;
  const double a = first.dot(axis);
  const double b = second.dot(axis);
  const double c = first.dot(from_crossing);
  const double d = second.dot(from_crossing);
  return Vec2(d * axial_miss - b * sphere_miss, a * sphere_miss - c * axial_miss) * (1 / (a * d - b * c));
}

}  // namespace

Flank::Flank(const Cut& cut)
    : cut_(cut),
      frame_(cut.settings),
      point_radius_(in_mm(cut.blade.point_radius)),
      flare_(outward(cut.blade.cuts) * tan(cut.blade.blade_angle)),
      normal_radial_(-outward(cut.blade.cuts) * cos(cut.blade.blade_angle)),
      normal_axial_(-sin(cut.blade.blade_angle)) {}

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
    const auto found = flank.walk(middle, start, 0);
    if (found && std::abs(found->depth) < flank.point_radius_ / 2 &&
        std::abs(found->angle + frame.ratio_of_roll * found->roll - round_work) < kPi / 2) {
      flank.middle_ = *found;
      return flank;
    }
    if (frame.ratio_of_roll == 0) break;
  }
  return std::nullopt;
}

void Flank::set_part_frame(FlankPoint& point, const Vec3& position, const Vec3& normal) const {
  const double turn = turn_ - frame_.ratio_of_roll * point.roll;
  const double cosine = cos(turn);
  const double sine = sin(turn);
  point.angle = std::atan2(position.y(), position.x()) + turn;
  point.position = turned(position, cosine, sine);
  point.normal = turned(normal, cosine, sine);
}

std::optional<FlankPoint> Flank::formed_point(Section section, const FlankPoint& start) const {
  FlankPoint point{.depth = start.depth, .round_cutter = start.round_cutter};
  for (int count = 0; count < kMostNewtonSteps; ++count) {
    const Vec3 out = point.round_cutter.x() * frame_.cutter_x + point.round_cutter.y() * frame_.cutter_y;
    const Vec3 round = frame_.cutter_axis.cross(out);
    const Vec3 along_blade = flare_ * out - frame_.cutter_axis;
    const double radius = point_radius_ + flare_ * point.depth;
    const Vec3 from_crossing =
        frame_.cutter_centre + point_radius_ * out + point.depth * along_blade - frame_.crossing_point;
    // Depth is scaled by the radius so that one tolerance serves both unknowns.
    Vec2 step = newton_step(section, from_crossing, frame_.work_axis, radius * round, radius * along_blade);
    const double size = step.cwiseAbs().maxCoeff();
    if (!std::isfinite(size) || radius <= 0) break;
    if (size > kLongestStep) step *= kLongestStep / size;
    swing(point.round_cutter, step[0]);
    point.depth += radius * step[1];
    if (size > kLastStep) continue;
    set_part_frame(
        point, frame_.work_from_machine(from_crossing + radius * (step[0] * round + step[1] * along_blade)),
        frame_.work_from_machine(normal_radial_ * (out + step[0] * round) +
                                 normal_axial_ * frame_.cutter_axis));
    return point;
  }
  return std::nullopt;
}

std::optional<FlankPoint> Flank::generated_point(Section section, const FlankPoint& start) const {
  FlankPoint point{.roll = start.roll, .round_cutter = start.round_cutter};
  Vec2 rolled(cos(point.roll), sin(point.roll));
  for (int count = 0; count < kMostNewtonSteps; ++count) {
    // In the cradle's frame the cutter stands still and the work has rolled back.
    const Vec3 axis = turned(frame_.work_axis, rolled.x(), -rolled.y());
    const Vec3 crossing = turned(frame_.crossing_point, rolled.x(), -rolled.y());
    const Vec3 spin = Vec3::UnitZ() - frame_.ratio_of_roll * axis;

    const Vec3 out = point.round_cutter.x() * frame_.cutter_x + point.round_cutter.y() * frame_.cutter_y;
    const Vec3 round = point.round_cutter.x() * frame_.cutter_y - point.round_cutter.y() * frame_.cutter_x;
    const Vec3 along_blade = flare_ * out - frame_.cutter_axis;
    const Vec3 normal = normal_radial_ * out + normal_axial_ * frame_.cutter_axis;
    const Vec3 tip = frame_.cutter_centre + point_radius_ * out;

    // The meshing equation, normal · velocity = 0. It changes by `gradient` · (a move of the point).
    const Vec3 gradient = normal.cross(spin);
    const Vec3 drift = frame_.ratio_of_roll * axis.cross(crossing);
    const double by_depth = gradient.dot(along_blade);
    const double per_depth = -1 / by_depth;
    const double depth = (gradient.dot(tip) + normal.dot(drift)) * per_depth;
    const double radius = point_radius_ + flare_ * depth;
    const Vec3 position = tip + depth * along_blade;
    const Vec3 velocity = spin.cross(position) + drift;
    const double by_round = normal_radial_ * round.dot(velocity) + radius * gradient.dot(round);
    const double by_roll = about_z(normal).dot(velocity) + gradient.dot(about_z(position));

    const Vec3 with_round = radius * round + by_round * per_depth * along_blade;
    const Vec3 with_roll = about_z(position) + by_roll * per_depth * along_blade;
    Vec2 step = newton_step(section, position - crossing, axis, with_round, with_roll);
    const double size = step.cwiseAbs().maxCoeff();
    if (!std::isfinite(size)) break;
    if (size > kLongestStep) step *= kLongestStep / size;
    if (size <= kLastStep) {
      // On the sheet that is left standing, the blade draws away from the point on both sides of this roll.
      const double drawing_away = by_roll - by_round * velocity.dot(round) / radius -
                                  by_depth * velocity.dot(along_blade) / (1 + square(flare_));
      if (drawing_away <= 0 || radius <= 0) break;
      const Vec3 exact = position + step[0] * with_round + step[1] * with_roll;
      const Vec3 exact_normal = normal + step[0] * normal_radial_ * round + step[1] * about_z(normal);
      point.depth = depth + (step[0] * by_round + step[1] * by_roll) * per_depth;
      point.roll += step[1];
      swing(point.round_cutter, step[0]);
      set_part_frame(point,
                     frame_.work_from_machine(turned(exact, rolled.x(), rolled.y()) - frame_.crossing_point),
                     frame_.work_from_machine(turned(exact_normal, rolled.x(), rolled.y())));
      return point;
    }
    swing(point.round_cutter, step[0]);
    point.roll += swing(rolled, step[1]);
  }
  return std::nullopt;
}

std::optional<FlankPoint> Flank::walk(Section section, const FlankPoint& start, int halvings) const {
  auto point = frame_.ratio_of_roll == 0 ? formed_point(section, start) : generated_point(section, start);
  // A long way round the cutter, the blade crosses the same circle of the work again.
  if (point && point->round_cutter.dot(start.round_cutter) > 0.7) return point;
  if (halvings == 0) return std::nullopt;
  const Section from = section_of(start.position);
  const auto halfway = walk({(from.z + section.z) / 2, (from.r + section.r) / 2}, start, halvings - 1);
  return halfway ? walk(section, *halfway, halvings - 1) : std::nullopt;
}

std::optional<FlankPoint> Flank::at(Section section, const FlankPoint& near) const {
  return walk(section, near, 3);
}

std::vector<std::optional<FlankPoint>> Flank::at(const std::vector<Section>& sections,
                                                 std::size_t columns) const {
  std::vector<std::optional<FlankPoint>> points;
  points.reserve(sections.size());
  for (std::size_t i = 0; i < sections.size(); ++i) {
    const std::size_t neighbour = i >= columns ? i - columns : i - 1;
    const bool has_neighbour = i > 0 && points[neighbour];
    points.push_back(has_neighbour ? walk(sections[i], *points[neighbour], 0) : std::nullopt);
    if (!points.back()) points.back() = at(sections[i]);
  }
  return points;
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
