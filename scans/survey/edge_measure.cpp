#include "scans/survey/edge_measure.h"

#include "core/fitting/least_squares.h"
#include "flanks/surface/root_line.h"
#include "flanks/surface/swept_blade.h"
#include "scans/robust.h"

namespace cradle {
namespace {

constexpr std::size_t kCornerPoints = 120;
constexpr double kCornerSpan = 0.18;

/// The first `count` points in the flank's half of the slot, near `middle_u` and at least `least_height`
/// modules above the root cone. They are turned into the slot at angle zero.
std::vector<Vec3> fillet_points(const CutMember& member, Side side, const std::vector<Vec3>& sample,
                                double module, double middle_u, double least_height, std::size_t count) {
  std::vector<Vec3> points;
  for (const Vec3& point : sample) {
    const Section section = section_of(point);
    const double u = member.face.u_of(section);
    const double height = member.face.above_root(section);
    if (std::abs(u - middle_u) > kCornerSpan || height < least_height * module || height > 0.4 * module)
      continue;
    const auto own = root_point(member.flanks[side], member.face, u);
    const auto other = root_point(member.flanks[opposite(side)], member.face, u);
    if (!own || !other) continue;
    const double middle = (own->angle + other->angle) / 2;
    const double angle = std::atan2(point.y(), point.x());
    const double across = std::remainder(angle - middle, member.pitch());
    if (across * member.facing(side) < 0) points.push_back(turned(point, middle + across - angle));
    if (points.size() == count) break;
  }
  return points;
}

/// The cut with another edge radius, and with its blade made `deeper` along its own edge, which leaves the
/// flank as it is.
Cut with_blade(Cut cut, double edge_radius, double deeper) {
  const CradleFrame frame(cut.settings);
  place_cutter(cut.settings, frame.cutter_centre + deeper * frame.cutter_axis, frame.cutter_axis);
  cut.settings.sliding_base -= mm(deeper * frame.cutter_axis.z());
  cut.blade.point_radius -= mm(outward(cut.blade.cuts) * deeper * tan(cut.blade.blade_angle));
  cut.blade.edge_radius = mm(edge_radius);
  return cut;
}

/// How deep each point lies in the metal. Past the fillet's end, the land runs at `slope` to the other
/// flank's.
std::optional<std::vector<double>> depths_in_metal(const CutMember& member, const Flank& flank, double u,
                                                   double slope, const std::vector<Vec3>& points) {
  std::array<Vec3, 3> ends;  // each an angle, a height, and the width for a radian
  for (std::size_t i = 0; i < ends.size(); ++i) {
    const auto end =
        root_point(flank, member.face, u + kCornerSpan * (static_cast<double>(i) - 1), BladeTip::rounded);
    if (!end) return std::nullopt;
    ends[i] = {end->angle, end->height, end->width_per_angle};
  }
  std::vector<double> depths;
  for (const Vec3& point : points) {
    const double along = (member.face.u_of(section_of(point)) - u) / kCornerSpan;
    const Vec3 end =
        ends[1] + along * (ends[2] - ends[0]) / 2 + square(along) * ((ends[0] + ends[2]) / 2 - ends[1]);
    const double past = member.facing(flank.cut().blade.cuts) * std::abs(end[2]) *
                        std::remainder(std::atan2(point.y(), point.x()) - end[0], 2 * kPi);
    depths.push_back(past > 0 ? end[1] + slope * past - member.face.above_root(section_of(point))
                              : distance_from_cut(flank, point).distance);
  }
  return depths;
}

}  // namespace

std::vector<Vec3> points_by_mates_tip(const CutMember& member, Side side, const std::vector<Vec3>& sample,
                                      double module, double u) {
  std::vector<Vec3> points = fillet_points(member, side, sample, module, u, 0.25, 12);
  // Strays and the ends of the tooth lie much further from it than any other cut's fillet.
  std::erase_if(points, [&](const Vec3& point) {
    return std::abs(distance_from_cut(member.flanks[side], point).distance) > 0.15 * module;
  });
  points.resize(std::min<std::size_t>(points.size(), 5));
  return points;
}

std::optional<MeasuredEdge> measure_edge(const CutMember& member, Side side, const std::vector<Vec3>& sample,
                                         double module, double u) {
  const Flank& flank = member.flanks[side];
  const std::vector<Vec3> points = fillet_points(member, side, sample, module, u, -0.2, kCornerPoints);
  if (points.size() < kCornerPoints / 6) return std::nullopt;
  double scale = 0;
  const Residuals residuals = [&](const std::vector<double>& values, std::vector<double>& out) {
    const auto cut = Flank::regenerate(with_blade(flank.cut(), values[0], values[1]), member.face.at({0, 0}));
    if (!cut || values[0] < 0 || values[0] > module) return false;
    const auto depths = depths_in_metal(member, cut->turned_by(flank.turn()), u, values[2], points);
    if (!depths) return false;
    for (const double residual : *depths) out.push_back(residual / std::hypot(residual, scale));
    out.push_back(values[2]);  // a land too narrow to show its slope is level
    return true;
  };
  std::optional<FitResult> fit = FitResult{.values = {0.2 * module, 0, 0}};
  for (const double share : {0.03, 0.006}) {
    scale = share * module;
    if (fit)
      fit = fit_least_squares(residuals, fit->values,
                              {.most_steps = 8, .least_gain = 1e-3, .difference = 1e-3});
  }
  if (!fit || spread_of(fit->residuals) > 1.3) return std::nullopt;
  const auto cut =
      Flank::regenerate(with_blade(flank.cut(), fit->values[0], fit->values[1]), member.face.at({0, 0}));
  const auto root = root_point(cut.value(), member.face, u, BladeTip::rounded);
  if (!root) return std::nullopt;
  std::vector<double> heights;
  heights.reserve(points.size());
  for (const Vec3& point : points) heights.push_back(member.face.above_root(section_of(point)));
  return MeasuredEdge{mm(fit->values[0]), root->height, quantile_of(heights, 0.06)};
}

}  // namespace cradle
