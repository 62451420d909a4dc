#include "flanks/solids/cutter_path.h"

#include <algorithm>

namespace cradle {
namespace {

/// Clips a step from one value to another against a range, as in Liang-Barsky line clipping. Returns the
/// shares of the step at which it enters and leaves the range. If the step lies outside the range, the first
/// share is the greater.
std::pair<double, double> shares_within(double from, double to, double least, double most) {
  if (from == to) return from >= least && from <= most ? std::pair(0.0, 1.0) : std::pair(1.0, 0.0);
  const double at_least = (least - from) / (to - from);
  const double at_most = (most - from) / (to - from);
  return {std::max(0.0, std::min(at_least, at_most)), std::min(1.0, std::max(at_least, at_most))};
}

}  // namespace

void CutterPath::add(const Flank& flank, std::pair<double, double> rolls) {
  static const std::vector<Vec2> ways = [] {
    std::vector<Vec2> all;
    for (std::size_t i = 0; i <= kRoundSteps; ++i) {
      const double angle = 2 * kPi * static_cast<double>(i) / kRoundSteps;
      all.emplace_back(cos(angle), sin(angle));
    }
    return all;
  }();
  const CradleFrame& frame = flank.frame();
  const Blade& blade = flank.cut().blade;
  const FlankPoint& middle = flank.middle();
  // Each circle starts where the cutter cuts the middle of the flank.
  const Vec3 out = middle.round_cutter.x() * frame.cutter_x + middle.round_cutter.y() * frame.cutter_y;
  const auto add_circle = [&](double roll, double depth) {
    const double radius = in_mm(blade.point_radius) + outward(blade.cuts) * depth * tan(blade.blade_angle);
    const Vec3 centre = frame.work_from_machine(
        turned(frame.cutter_centre - depth * frame.cutter_axis, roll) - frame.crossing_point_at(roll));
    const Vec3 first = frame.work_from_machine(turned(radius * out, roll));
    const Vec3 second = frame.work_from_machine(turned(radius * frame.cutter_axis.cross(out), roll));
    const std::size_t start = points_.size();
    for (const Vec2& way : ways) points_.push_back(section_of(centre + way.x() * first + way.y() * second));
    const bool leaves_by_heel = face_.u_of(points_[start + 1]) > face_.u_of(points_[start]);
    for (std::size_t i = start; i + 1 < points_.size(); ++i) {
      const double from = face_.u_of(points_[i]);
      const double to = face_.u_of(points_[i + 1]);
      if ((to > from) == leaves_by_heel) continue;
      const auto [enters, leaves] = shares_within(from, to, -1, 1);
      if (enters > leaves) continue;
      for (const double share : {enters, leaves}) {
        way_back_ = std::min(way_back_,
                             std::lerp(face_.height_of(points_[i]), face_.height_of(points_[i + 1]), share) -
                                 face_.tip_height(std::lerp(from, to, share)));
      }
    }
  };
  const int steps = static_cast<int>(std::ceil(std::abs(rolls.second - rolls.first) / (2 * kDegree)));
  for (int step = 0; step <= steps; ++step) {
    const double roll = std::lerp(rolls.first, rolls.second, static_cast<double>(step) / std::max(steps, 1));
    for (const double depth : {0.0, face_.tip_height(1) - face_.root_height(1)}) add_circle(roll, depth);
  }
}

double CutterPath::least_radius(double from_z, double to_z) const {
  double least = HUGE_VAL;
  for (std::size_t i = 0; i + 1 < points_.size(); ++i) {
    const Section& from = points_[i];
    const Section& to = points_[i + 1];
    if (std::min(from.r, to.r) >= least || i % (kRoundSteps + 1) == kRoundSteps) continue;
    const auto [enters, leaves] = shares_within(from.z, to.z, from_z, to_z);
    if (enters <= leaves)
      least = std::min({least, std::lerp(from.r, to.r, enters), std::lerp(from.r, to.r, leaves)});
  }
  return least;
}

}  // namespace cradle
