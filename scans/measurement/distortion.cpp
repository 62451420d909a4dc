#include "scans/measurement/distortion.h"

#include "core/fitting/normal_equations.h"
#include "scans/robust.h"

namespace cradle {
namespace {

std::optional<Wave> wave_of_top_lands(const FlankMap& map, const std::vector<Vec3>& sample) {
  const std::vector<TopLandPoint> points = top_land_points(map, sample, Pose::Identity(), 1500);
  std::vector<Vec2> directions;
  directions.reserve(points.size());
  for (const TopLandPoint& point : points) directions.emplace_back(cos(point.angle), sin(point.angle));
  if (!goes_all_round(directions)) return std::nullopt;

  using Sums = NormalEquations<8>;
  Sums::Vector fit = Sums::Vector::Zero();
  std::vector<double> residuals(points.size());
  double scale = map.module();
  for (int round = 0; round < 5; ++round) {
    Sums sums;
    for (std::size_t i = 0; i < points.size(); ++i) {
      Sums::Vector terms;
      terms << 1, points[i].u, directions[i], Wave::terms(directions[i]);
      residuals[i] = points[i].excess - terms.dot(fit);
      sums.add(terms, points[i].excess, soft_weight(residuals[i], scale));
    }
    fit = sums.solve();
    scale = std::max(4 * spread_of(residuals), 4 * kMicron);
  }
  return Wave{fit.tail<4>() / sin(map.member().blank.face_angle)};
}

}  // namespace

Distortion measure_distortion(const FlankMap& map, const std::vector<Vec3>& sample,
                              const std::vector<TurnedSurface>& surfaces) {
  Distortion distortion;
  if (map.member().member != Member::gear) return distortion;
  for (const TurnedSurface& surface : surfaces) {
    if (!surface.wave) continue;
    if (surface.kind == TurnedSurface::Kind::mounting_face) distortion.warp = surface.wave->range();
    if (surface.is_cylinder() && !distortion.ovality) distortion.ovality = surface.wave->ovality();
  }
  // On a steep cone the top lands show ovality as much as warp.
  if (distortion.warp || map.member().blank.face_angle < degrees(60)) return distortion;
  if (const std::optional<Wave> wave = wave_of_top_lands(map, sample)) {
    distortion.warp = wave->range();
    distortion.warp_of_top_lands = true;
  }
  return distortion;
}

}  // namespace cradle
