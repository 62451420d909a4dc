#include "scans/defects/view_steps.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "scans/point_blocks.h"
#include "scans/robust.h"

namespace cradle {
namespace {

/// Smaller steps are ignored, since feed marks and spray leave them too.
constexpr double kLeastViewStep = 5 * kMicron;
constexpr int kStripsEachSide = 4;

struct StripSums {
  double count = 0;
  double sum = 0;

  void operator+=(const StripSums& other) {
    count += other.count;
    sum += other.sum;
  }
};

struct LineAtSeam {
  double height = 0;
  /// The variance of the height, for points whose standard deviation is 1.
  double variance = HUGE_VAL;
  /// The sum over the strips of their points times their squared distance from the line.
  double misfit = 0;
  double points = 0;
};

LineAtSeam line_beside(std::span<const StripSums> strips, int seam, int way) {
  Vec3 moments = Vec3::Zero();
  Vec3 sums = Vec3::Zero();
  int used = 0;
  for (int step = 1; step <= kStripsEachSide; ++step) {
    const int index = seam + way * step;
    if (index < 0 || index >= std::ssize(strips) || strips[index].count == 0) break;
    const auto [count, sum] = strips[index];
    moments += count * Vec3(1, step, step * step);
    sums += sum * Vec3(1, step, sum / count);
    ++used;
  }
  if (used < kStripsEachSide - 1) return {};
  const double determinant = moments[0] * moments[2] - square(moments[1]);
  const double height = (moments[2] * sums[0] - moments[1] * sums[1]) / determinant;
  const double slope = (moments[0] * sums[1] - moments[1] * sums[0]) / determinant;
  return {height, moments[2] / determinant, sums[2] - height * sums[0] - slope * sums[1], moments[0]};
}

double largest_step(std::span<const StripSums> strips, double scatter) {
  double largest = 0;
  for (int seam = kStripsEachSide - 1; seam + kStripsEachSide - 1 < std::ssize(strips); ++seam) {
    const StripSums& last = strips[seam - 1];
    const StripSums& next = strips[seam + 1];
    const double jump = next.sum / next.count - last.sum / last.count;
    if (!(std::abs(jump) > kLeastViewStep)) continue;
    const LineAtSeam before = line_beside(strips, seam, -1);
    const LineAtSeam after = line_beside(strips, seam, 1);
    // A steep smooth wave also opens a gap between the lines, but the jump between the nearest strips is then
    // smaller. A kink opens no gap.
    const double step = std::min(std::abs(after.height - before.height), 1.2 * std::abs(jump));
    const bool is_clear =
        step > std::max(kLeastViewStep, 5.5 * scatter * std::sqrt(before.variance + after.variance));
    const bool is_straight = before.misfit + after.misfit <
                             12 * square(scatter) + square(step / 40) * (before.points + after.points);
    if (is_clear && is_straight) largest = std::max(largest, step);
  }
  return largest;
}

/// Tries strips of width 1 in this many directions. `sums` has one for each of the `places`, for one tooth
/// after another. Each tooth is tried alone, and then all together.
double largest_step_any_way(const std::vector<Vec2>& places, const std::vector<StripSums>& sums,
                            int directions, double scatter) {
  double largest = 0;
  for (int direction = 0; direction < directions && !places.empty(); ++direction) {
    const Vec2 across(std::cos(kPi * direction / directions), std::sin(kPi * direction / directions));
    std::vector<int> strip_of;
    strip_of.reserve(places.size());
    for (const Vec2& place : places)
      strip_of.push_back(static_cast<int>(std::floor(across.dot(place) + 0.5)));
    const auto [first, last] = std::ranges::minmax(strip_of);
    std::vector<StripSums> of_all(last - first + 1);
    std::vector<StripSums> strips;
    for (auto next = sums.begin(); next != sums.end();) {
      strips.assign(of_all.size(), {});
      for (const int strip : strip_of) strips[strip - first] += *next++;
      largest = std::max(largest, largest_step(strips, scatter));
      for (std::size_t i = 0; i < strips.size(); ++i) of_all[i] += strips[i];
    }
    largest = std::max(largest, largest_step(of_all, scatter));
  }
  return largest;
}

}  // namespace

Length step_on_flank(const FlankMap& map, Side side, const FlankReadings& readings,
                     const EdgeBreaks& allowed) {
  const SurfaceRecord& surface = readings.surface;
  std::vector<Vec2> cells;
  for (int column = 0; column < surface.columns(); ++column) {
    for (int row = 0; row < surface.rows(); ++row) {
      const auto u = static_cast<float>(surface.middle_of(column, row).u);
      const auto v = static_cast<float>(surface.middle_of(column, row).v);
      // A cut that is a little deep or shallow moves Toprem's relief, and that leaves a real step.
      const float lowest = map.top_of_relief(u, side) > -1 ? map.top_of_relief(u, side) + 0.2F : -1;
      if (v > lowest && !allowed.covers(map, u, v)) cells.emplace_back(column, row);
    }
  }
  std::vector<StripSums> sums;
  sums.reserve(cells.size() * surface.teeth());
  for (int tooth = 0; tooth < surface.teeth(); ++tooth) {
    for (const Vec2& at : cells) {
      const SurfaceRecord::Cell& cell =
          surface.cell(tooth, static_cast<int>(at.x()), static_cast<int>(at.y()));
      sums.push_back({static_cast<double>(cell.count), cell.count == 0 ? 0 : cell.count * cell.mean()});
    }
  }

  return mm(largest_step_any_way(cells, sums, 8, readings.scatter / std::sqrt(readings.measured_share)));
}

Length step_on_turned(const std::vector<Vec3>& sample, const std::vector<TurnedSurface>& surfaces) {
  constexpr std::size_t kMostTurnedPointsTried = 6000;
  double largest = 0;
  for (const TurnedSurface& surface : surfaces) {
    using Kind = TurnedSurface::Kind;
    if (surface.kind != Kind::bore && surface.kind != Kind::journal && surface.kind != Kind::mounting_face)
      continue;
    const double strip = (surface.is_cylinder() ? surface.place : surface.to) / 8;
    std::vector<Vec2> unrolled;
    std::vector<Vec2> flat;
    std::vector<StripSums> residuals;
    const auto is_near = [&](const Vec3& point) {
      const double across = surface.is_cylinder() ? point.head<2>().norm() : point.z();
      return std::abs(across - surface.place) <= 0.3;
    };
    for_each_where(sample, is_near, [&](const Vec3& point) {
      if (residuals.size() == kMostTurnedPointsTried) return;
      const double radius = point.head<2>().norm();
      const double along = surface.is_cylinder() ? point.z() : radius;
      if (along < surface.from || along > surface.to) return;
      double residual = (surface.is_cylinder() ? radius : point.z()) - surface.place;
      if (surface.wave) residual -= surface.wave->at(point.head<2>() / radius);
      if (std::abs(residual) > 4 * surface.scatter + 0.02) return;
      unrolled.emplace_back(8 * std::atan2(point.y(), point.x()), along / strip);
      flat.emplace_back(point.head<2>() / strip);
      residuals.push_back({1, residual});
    });
    // A seam that runs round the axis could be a step that was turned, so only those across it are tried.
    for (const double shear : {-1.0, 0.0, 1.0}) {
      std::vector<Vec2> places = unrolled;
      for (Vec2& place : places) place.x() += shear * place.y();
      largest = std::max(largest, largest_step_any_way(places, residuals, 1, surface.scatter));
    }
    if (!surface.is_cylinder())
      largest = std::max(largest, largest_step_any_way(flat, residuals, 16, surface.scatter));
  }
  return mm(largest);
}

}  // namespace cradle
