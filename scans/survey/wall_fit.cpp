#include "scans/survey/wall_fit.h"

#include "core/fitting/normal_equations.h"
#include "scans/robust.h"

namespace cradle {
namespace {

constexpr std::size_t kWallPoints = 7000;
constexpr int kAxisTerms = 4;
constexpr int kWallTerms = kAxisTerms + AngleSurface::kTerms;

/// The first `most` points, in the scan's frame, that lie within these shares of the outline.
std::vector<Vec3> points_within(std::span<const Vec3> sample, const Pose& part_from_scan,
                                const ToothOutline& outline, double along, const Vec2& up, std::size_t most) {
  std::vector<Vec3> points;
  for (const Vec3& point : sample) {
    const Vec2 shares = outline.shares_of(outline.view.place_of(section_of(part_from_scan * point)));
    if (std::abs(shares.x()) < along && shares.y() > up.x() && shares.y() < up.y()) points.push_back(point);
    if (points.size() == most) break;
  }
  return points;
}

/// Takes one Gauss-Newton step on the walls and the axis. Returns the scatter before it.
double step_walls(TracedTeeth& traced, std::span<const Vec3> points, double scale, bool moves_axis) {
  const SideView& view = traced.view;
  const Vec3 centre(0, 0, view.centre.z);
  std::array<NormalEquations<kWallTerms>, 2> sums;
  std::vector<double> residuals;
  for (const Vec3& scanned : points) {
    const Vec3 point = traced.part_from_scan * scanned;
    const Section section = section_of(point);
    const AngleSurface::Powers powers(view.place_of(section));
    const double angle = std::atan2(point.y(), point.x());
    const auto turn_from = [&](int wall) {
      return std::remainder(angle - powers.value.dot(traced.walls[wall].coefficients), traced.pitch());
    };
    const int wall = std::abs(turn_from(1)) < std::abs(turn_from(0)) ? 1 : 0;
    const double along = powers.by_x.dot(traced.walls[wall].coefficients) / view.half_length;
    const double up = powers.by_y.dot(traced.walls[wall].coefficients) / view.half_depth;
    const Vec3 gradient = turned(
        {-along * view.along.r - up * view.along.z, 1 / section.r, up * view.along.r - along * view.along.z},
        point.x() / section.r, point.y() / section.r);
    const double lever = 1 / gradient.norm();
    const Vec3 normal = (moves_axis ? lever : 0) * gradient;
    NormalEquations<kWallTerms>::Vector terms;
    terms << (point - centre).cross(normal).head<2>() / view.centre.r, normal.head<2>(),
        -lever / view.centre.r * powers.value;
    residuals.push_back(turn_from(wall) * lever);
    sums[wall].add(terms, -residuals.back(), soft_weight(residuals.back(), scale));
  }

  constexpr int kAll = kWallTerms + AngleSurface::kTerms;
  Eigen::MatrixXd matrix = 1e-3 * Eigen::MatrixXd::Identity(kAll, kAll);
  Eigen::VectorXd right = Eigen::VectorXd::Zero(kAll);
  for (const int wall : {0, 1}) {
    const auto index = [&](int i) { return i < kAxisTerms ? i : i + wall * AngleSurface::kTerms; };
    for (int i = 0; i < kWallTerms; ++i) {
      right[index(i)] += sums[wall].right[i];
      for (int j = 0; j < kWallTerms; ++j) matrix(index(i), index(j)) += sums[wall].matrix(i, j);
    }
  }
  // A few teeth hardly show the axis, and their pitch errors must not carry it off.
  matrix.diagonal().head<kAxisTerms>().array() += 2e-3 * points.size();
  const Eigen::VectorXd step = SymmetricSolver(matrix).solve(right);
  traced.part_from_scan =
      small_motion(Vec3(step[0], step[1], 0) / view.centre.r, {step[2], step[3], 0}, centre) *
      traced.part_from_scan;
  for (const int wall : {0, 1}) {
    traced.walls[wall].coefficients +=
        step.segment<AngleSurface::kTerms>(kAxisTerms + wall * AngleSurface::kTerms) / view.centre.r;
  }
  return spread_of(std::move(residuals));
}

}  // namespace

double fit_walls(TracedTeeth& traced, const ToothOutline& outline, std::span<const Vec3> sample,
                 bool moves_axis) {
  const std::vector<Vec3> points =
      points_within(sample, traced.part_from_scan, outline, 0.92, {0.27, 0.93}, kWallPoints);
  if (points.size() < 200) return HUGE_VAL;
  const std::span few = std::span(points).first(std::min(points.size(), kWallPoints / 3));
  const double depth = outline.depth(0);
  double scatter = 0;
  for (const double share : {0.08, 0.04, 0.02})
    scatter = step_walls(traced, few, std::max(share * depth, 2 * scatter), moves_axis);
  for (int round = 0; round < 2; ++round)
    scatter = step_walls(traced, points, std::max(0.01 * depth, 2 * scatter), moves_axis);
  return scatter;
}

bool walls_reach_tip(const TracedTeeth& traced, const ToothOutline& outline, std::span<const Vec3> sample) {
  std::array<int, 6> counts{};
  for (const Vec3& scanned :
       points_within(sample, traced.part_from_scan, outline, 0.9, {0.85, 1.03}, kWallPoints)) {
    const Vec3 point = traced.part_from_scan * scanned;
    const Vec2 place = traced.view.place_of(section_of(point));
    const auto turn_from = [&](int wall) {
      return std::abs(wrap_signed(std::atan2(point.y(), point.x()) - traced.walls[wall].at(place)));
    };
    ++counts.at(2 * static_cast<std::size_t>((outline.shares_of(place).x() + 1) * 1.5) +
                (turn_from(1) < turn_from(0) ? 1 : 0));
  }
  return std::ranges::min(counts) > std::ranges::max(counts) / 8;
}

bool shows_land(const TracedTeeth& traced, const ToothOutline& outline, std::span<const Vec3> sample,
                Land land) {
  const bool top = land == Land::top;
  std::vector<double> across;
  for (const Vec3& scanned : points_within(sample, traced.part_from_scan, outline, 0.3,
                                           {top ? 0.93 : -0.03, top ? 1.03 : 0.07}, 1000)) {
    const Vec3 point = traced.part_from_scan * scanned;
    const double along = outline.shares_of(traced.view.place_of(section_of(point))).x();
    const Vec2 within = traced.view.place_of(outline.at(along, top ? 0.7 : 0.3));
    const double first = traced.walls[0].at(within);
    const double second = traced.walls[1].at(within);
    const double middle = (first + second + (top ? traced.pitch() : 0)) / 2;
    const double slot = std::abs(second - first);
    across.push_back(std::remainder(std::atan2(point.y(), point.x()) - middle, traced.pitch()) /
                     (top ? traced.pitch() - slot : slot));
  }
  // Where the scan stops short, its last points lie in two rows with nothing between them.
  constexpr int kSteps = 16;
  for (int step = 1; step < kSteps - 1; ++step) {
    if (quantile_of(across, (step + 1.0) / kSteps) - quantile_of(across, 1.0 * step / kSteps) > 0.35)
      return false;
  }
  return !across.empty();
}

}  // namespace cradle
