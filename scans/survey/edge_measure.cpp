#include "scans/survey/edge_measure.h"

#include "core/least_squares.h"
#include "flanks/surface/root_line.h"
#include "flanks/surface/swept_blade.h"
#include "scans/robust.h"

namespace cradle {
namespace {

constexpr std::size_t kCornerPoints = 120;

/// Those in the flank's half of the slot, near the middle of the face, turned into the slot at angle zero.
std::vector<Vec3> fillet_points(const CutMember& member, Side side, const std::vector<Vec3>& sample,
                                double module) {
  std::vector<Vec3> points;
  for (const Vec3& point : sample) {
    const Section section = section_of(point);
    const double u = member.face.u_of(section);
    const double height = member.face.above_root(section);
    if (std::abs(u) > 0.3 || height < -0.2 * module || height > 0.4 * module) continue;
    const auto own = root_point(member.flanks[side], member.face, u);
    const auto other = root_point(member.flanks[opposite(side)], member.face, u);
    if (!own || !other) continue;
    const double middle = (own->angle + other->angle) / 2;
    const double angle = std::atan2(point.y(), point.x());
    const double across = std::remainder(angle - middle, member.pitch());
    if (across * member.facing(side) < 0) points.push_back(turned(point, middle + across - angle));
    if (points.size() == kCornerPoints) break;
  }
  return points;
}

/// The blade reaches further along its own edge, which leaves the flank as it is.
Cut with_blade(Cut cut, double edge_radius, double deeper) {
  const CradleFrame frame(cut.settings);
  place_cutter(cut.settings, frame.cutter_centre + deeper * frame.cutter_axis, frame.cutter_axis);
  cut.settings.sliding_base -= mm(deeper * frame.cutter_axis.z());
  cut.blade.point_radius -= mm(outward(cut.blade.cuts) * deeper * tan(cut.blade.blade_angle));
  cut.blade.edge_radius = mm(edge_radius);
  return cut;
}

}  // namespace

std::optional<MeasuredEdge> measure_edge(const CutMember& member, Side side, const std::vector<Vec3>& sample,
                                         double module) {
  const Flank& flank = member.flanks[side];
  const std::vector<Vec3> points = fillet_points(member, side, sample, module);
  if (points.size() < kCornerPoints / 6) return std::nullopt;
  double scale = 0;
  const Residuals misses = [&](const std::vector<double>& values, std::vector<double>& out) {
    const auto cut = Flank::regenerate(with_blade(flank.cut(), values[0], values[1]), member.face.at({0, 0}));
    if (!cut || values[0] < 0 || values[0] > module) return false;
    const Flank placed = cut->turned_by(flank.turn());
    for (const Vec3& point : points) {
      const double miss = distance_from_cut(placed, point).distance;
      out.push_back(miss / std::hypot(miss, scale));
    }
    return true;
  };
  std::optional<FitResult> fit = FitResult{.values = {0.2 * module, 0}};
  for (const double share : {0.03, 0.006}) {
    scale = share * module;
    if (fit)
      fit = fit_least_squares(misses, fit->values, {.most_steps = 8, .least_gain = 1e-3, .difference = 1e-3});
  }
  if (!fit || spread_of(fit->residuals) > 1.3) return std::nullopt;
  const auto cut =
      Flank::regenerate(with_blade(flank.cut(), fit->values[0], fit->values[1]), member.face.at({0, 0}));
  const auto root = root_point(cut.value(), member.face, 0, BladeTip::rounded);
  if (!root) return std::nullopt;
  std::vector<double> heights;
  heights.reserve(points.size());
  for (const Vec3& point : points) heights.push_back(member.face.above_root(section_of(point)));
  return MeasuredEdge{mm(fit->values[0]), root->height, quantile_of(heights, 0.06)};
}

}  // namespace cradle
