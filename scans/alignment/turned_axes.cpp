#include "scans/alignment/turned_axes.h"

#include <algorithm>
#include <nanoflann.hpp>
#include <span>

#include "core/fitting/normal_equations.h"
#include "scans/parallel.h"
#include "scans/random.h"
#include "scans/robust.h"

namespace cradle {
namespace {

constexpr std::size_t kSurveyNeighbours = 10;
constexpr std::size_t kVotingNormals = 600;
constexpr std::size_t kDrawingNormals = 8000;
constexpr std::size_t kProposedAxes = 3000;
constexpr std::size_t kLikelyAxes = 8;

/// Presents a list of points to nanoflann's k-d tree.
struct TreePoints {
  const std::vector<Vec3>& points;

  [[nodiscard]] std::size_t kdtree_get_point_count() const { return points.size(); }
  [[nodiscard]] double kdtree_get_pt(std::size_t index, std::size_t axis) const {
    return points[index].data()[axis];
  }
  template <typename Box>
  bool kdtree_get_bbox(Box& /*box*/) const {
    return false;
  }
};
using PointTree =
    nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, TreePoints>, TreePoints, 3>;

/// Takes one Gauss-Newton step toward the axis that the normals meet. `hold_direction` moves only its place,
/// for a direction that a plane or a cylinder has given.
void draw_axis_to_normals(AxisLine& axis, std::span<const SurfacePoint> surface, double scale, double size,
                          bool hold_direction) {
  const Vec3 first = axis.direction.unitOrthogonal();
  const Vec3 second = axis.direction.cross(first);
  NormalEquations<4> sums;
  for (const SurfacePoint& point : surface) {
    const Vec3 from_axis = point.point - axis.point;
    const Vec3 by_direction = from_axis.cross(point.normal) / size;
    const Vec3 by_place = axis.direction.cross(point.normal);
    const double free = hold_direction ? 0 : 1;
    sums.add({free * by_direction.dot(first), free * by_direction.dot(second), by_place.dot(first),
              by_place.dot(second)},
             -by_direction.dot(axis.direction), soft_weight(axis.tangential(point), scale));
  }
  const Eigen::Vector4d step = sums.solve(1e-6);
  axis.direction = (axis.direction + step[0] * first + step[1] * second).normalized();
  axis.point += size * (step[2] * first + step[3] * second);
  axis.point -= axis.point.dot(axis.direction) * axis.direction;
}

AxisLine propose_axis(const std::vector<SurfacePoint>& surface, double size, std::size_t seed) {
  Random random(seed);
  std::vector<SurfacePoint> few(4);
  for (SurfacePoint& point : few) point = surface[random.below(surface.size())];
  AxisLine axis{Vec3::Zero(), seed % 3 == 0 ? few[0].normal.cross(few[1].normal) : few[3].normal};
  if (axis.direction.norm() < 0.1) return {};
  axis.direction.normalize();
  draw_axis_to_normals(axis, std::span(few).first(2), 1e9, size, true);
  // With neither plane nor cylinder, four normals of any turned surfaces fix an axis.
  for (int round = 0; seed % 3 == 2 && round < 5; ++round) draw_axis_to_normals(axis, few, 1e9, size, false);
  if (!(axis.point.norm() < 3 * size)) return {};
  for (const SurfacePoint& point : std::span(surface).first(std::min(surface.size(), kVotingNormals))) {
    if (std::abs(axis.tangential(point)) >= 0.025) continue;
    // A plane votes for every axis square to it, and a gear's flank for its cutter's. A cylinder has only one
    // axis, so its vote counts most.
    const double along = std::abs(point.normal.dot(axis.direction));
    axis.votes += along > 0.995 ? 0.15 : along < 0.015 ? 4 : 1;
  }
  return axis;
}

}  // namespace

SurfaceSample surface_normals(const std::vector<Vec3>& sample, std::size_t most) {
  if (sample.size() < kSurveyNeighbours) return {};
  const TreePoints points{sample};
  const PointTree tree(3, points, {32});
  SurfaceSample surface{std::vector<SurfacePoint>(std::min(sample.size(), most))};
  std::vector<double> reaches(surface.points.size());
  in_parallel(reaches.size(), [&](std::size_t i) {
    std::array<std::uint32_t, kSurveyNeighbours> found{};
    std::array<double, kSurveyNeighbours> squares{};
    tree.knnSearch(sample[i].data(), kSurveyNeighbours, found.data(), squares.data());
    std::vector<Vec3> nearest;
    nearest.reserve(found.size());
    for (const std::uint32_t index : found) nearest.push_back(sample[index]);
    const PrincipalAxes local(nearest);
    surface.points[i] = {sample[i], local.flat() ? Vec3(local.directions.col(0)) : Vec3::Zero()};
    reaches[i] = std::sqrt(squares.back());
  });
  surface.reach = median_of(std::move(reaches));
  std::erase_if(surface.points, [](const SurfacePoint& point) { return point.normal.isZero(); });
  for (const SurfacePoint& point : surface.points) surface.mean += point.point / surface.points.size();
  for (SurfacePoint& point : surface.points) point.point -= surface.mean;
  return surface;
}

std::vector<AxisLine> turned_axes(const std::vector<SurfacePoint>& surface) {
  std::vector<double> distances;
  distances.reserve(surface.size());
  for (const SurfacePoint& point : surface) distances.push_back(point.point.norm());
  const double size = quantile_of(distances, 0.8) + 1e-9;

  std::vector<AxisLine> proposed(kProposedAxes);
  in_parallel(proposed.size(), [&](std::size_t i) { proposed[i] = propose_axis(surface, size, i); });
  std::ranges::stable_sort(proposed, std::greater(), &AxisLine::votes);

  std::vector<AxisLine> axes;
  for (const AxisLine& axis : proposed) {
    if (axis.votes == 0 || axes.size() == kLikelyAxes) break;
    if (std::ranges::none_of(axes, [&](const AxisLine& other) {
          return other.direction.cross(axis.direction).norm() < 0.1 &&
                 (other.point - axis.point).norm() < 0.1 * size;
        }))
      axes.push_back(axis);
  }
  const std::span drawing = std::span(surface).first(std::min(surface.size(), kDrawingNormals));
  in_parallel(axes.size(), [&](std::size_t i) {
    for (const double scale : {0.08, 0.05, 0.03, 0.02, 0.015, 0.01, 0.01})
      draw_axis_to_normals(axes[i], drawing, scale, size, false);
  });
  std::erase_if(axes, [](const AxisLine& axis) { return !axis.point.allFinite(); });
  return axes;
}

}  // namespace cradle
