#include "scans/alignment/tooth_count.h"

#include <algorithm>
#include <complex>
#include <map>
#include <span>
#include <utility>

#include "scans/parallel.h"
#include "scans/random.h"
#include "scans/robust.h"

namespace cradle {
namespace {

constexpr std::size_t kSurveyNormals = 8000;
constexpr std::size_t kSurveyNeighbours = 10;
constexpr std::size_t kVotingNormals = 600;
constexpr std::size_t kProposedAxes = 3000;
constexpr std::size_t kCountedAxes = 8;
constexpr int kFewestTeeth = 5;
constexpr int kMostTeeth = 200;

struct SurfacePoint {
  Vec3 point;
  Vec3 normal;
};

struct AxisLine {
  Vec3 point;
  Vec3 direction;
  double votes = 0;

  /// Zero on a turned surface.
  [[nodiscard]] double tangential(const SurfacePoint& surface) const {
    const Vec3 round = direction.cross(surface.point - point);
    return surface.normal.dot(round) / (round.norm() + 1e-9);
  }
};

/// With the origin at their mean.
std::vector<SurfacePoint> survey_normals(const std::vector<Vec3>& sample) {
  std::vector<Vec3> sorted = sample;
  const Vec3 longest = PrincipalAxes(sample).directions.col(2);
  const auto along = [&](const Vec3& point) { return point.dot(longest); };
  std::ranges::sort(sorted, {}, along);

  std::vector<SurfacePoint> surface(std::min(sample.size(), kSurveyNormals));
  in_parallel(surface.size(), [&](std::size_t i) {
    std::vector<Vec3> nearest(kSurveyNeighbours, Vec3::Constant(1e20));
    const auto distance = [&](const Vec3& point) { return (point - sample[i]).squaredNorm(); };
    double farthest = distance(nearest.front());
    const std::ptrdiff_t start =
        std::ranges::lower_bound(sorted, along(sample[i]), {}, along) - sorted.begin();
    // Outward both ways at once, until neither way can hold a nearer point.
    for (std::ptrdiff_t step = 0, open = 1; open > 0 && step < 4000; ++step) {
      open = 0;
      for (const std::ptrdiff_t j : {start + step, start - 1 - step}) {
        if (j < 0 || j >= std::ssize(sorted) || square(along(sorted[j] - sample[i])) >= farthest) continue;
        ++open;
        if (distance(sorted[j]) >= farthest) continue;
        *std::ranges::max_element(nearest, {}, distance) = sorted[j];
        farthest = distance(std::ranges::max(nearest, {}, distance));
      }
    }
    const PrincipalAxes local(nearest);
    surface[i] = {sample[i], local.flat() ? Vec3(local.directions.col(0)) : Vec3::Zero()};
  });
  std::erase_if(surface, [](const SurfacePoint& point) { return point.normal.isZero(); });
  Vec3 mean = Vec3::Zero();
  for (const SurfacePoint& point : surface) mean += point.point / surface.size();
  for (SurfacePoint& point : surface) point.point -= mean;
  return surface;
}

/// One Gauss-Newton step. A direction that is held may come from a plane or a cylinder.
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
    // A plane votes for every axis square to it, so it has little say.
    if (std::abs(axis.tangential(point)) < 0.025)
      axis.votes += std::abs(point.normal.dot(axis.direction)) > 0.995 ? 0.15 : 1;
  }
  return axis;
}

/// For each number of repeats in a turn, from 0 to 1: how well the flanks' points keep step with it.
std::vector<double> repetition_about(const AxisLine& axis, const std::vector<SurfacePoint>& surface) {
  const Vec3 first = axis.direction.unitOrthogonal();
  const Vec3 second = axis.direction.cross(first);
  std::vector<Vec3> flanks;
  std::vector<double> radii;
  for (const SurfacePoint& point : surface) {
    if (std::abs(axis.tangential(point)) < 0.3) continue;
    const Vec3 from_axis = point.point - axis.point;
    flanks.emplace_back(from_axis.dot(first), from_axis.dot(second), from_axis.dot(axis.direction));
    radii.push_back(flanks.back().head<2>().norm());
  }
  // Teeth are curved, so only points in one thin ring keep step.
  const double cell = median_of(radii) / 50 + 1e-9;
  std::map<std::pair<long, long>, std::vector<std::complex<double>>> rings;
  for (std::size_t i = 0; i < flanks.size(); ++i) {
    rings[{std::lround(flanks[i].z() / cell), std::lround(radii[i] / cell)}].emplace_back(
        flanks[i].x() / (radii[i] + 1e-9), flanks[i].y() / (radii[i] + 1e-9));
  }
  std::vector<double> power(2 * kMostTeeth + 1);
  double pairs = 0;
  for (const auto& [place, turns] : rings) {
    pairs += turns.size() * (turns.size() - 1.0);
    std::vector<std::complex<double>> phases = turns;
    for (std::size_t repeats = 1; repeats < power.size(); ++repeats) {
      std::complex<double> sum;
      for (std::size_t i = 0; i < turns.size(); ++i) sum += std::exchange(phases[i], phases[i] * turns[i]);
      power[repeats] += std::norm(sum) - turns.size();
    }
  }
  for (double& share : power) share /= pairs + 300;  // a few pairs prove nothing
  return power;
}

/// The fewest repeats that explain a peak: every harmonic of theirs up to it must show too.
int fundamental_of(const std::vector<double>& power, int peak) {
  for (int count = kFewestTeeth; 2 * count < peak; ++count) {
    if (peak % count != 0) continue;
    double sum = 0;
    for (int harmonic = count; harmonic < peak; harmonic += count) sum += power[harmonic];
    if (power[count] > 0.08 && sum * count / (peak - count) > 0.15) return count;
  }
  return peak;
}

}  // namespace

std::optional<int> count_teeth(const std::vector<Vec3>& sample) {
  if (sample.size() < 1000) return std::nullopt;
  const std::vector<SurfacePoint> surface = survey_normals(sample);
  if (surface.size() < 300) return std::nullopt;
  std::vector<double> distances;
  distances.reserve(surface.size());
  for (const SurfacePoint& point : surface) distances.push_back(point.point.norm());
  const double size = quantile_of(distances, 0.8) + 1e-9;

  std::vector<AxisLine> axes(kProposedAxes);
  in_parallel(axes.size(), [&](std::size_t i) { axes[i] = propose_axis(surface, size, i); });
  std::ranges::stable_sort(axes, std::greater(), &AxisLine::votes);

  std::vector<AxisLine> counted;
  std::optional<int> teeth;
  double best = 0.3;
  for (AxisLine axis : axes) {
    if (axis.votes == 0 || counted.size() == kCountedAxes) break;
    if (std::ranges::any_of(counted, [&](const AxisLine& other) {
          return other.direction.cross(axis.direction).norm() < 0.1 &&
                 (other.point - axis.point).norm() < 0.1 * size;
        })) {
      continue;
    }
    counted.push_back(axis);
    for (const double scale : {0.08, 0.05, 0.03, 0.02, 0.015, 0.01, 0.01})
      draw_axis_to_normals(axis, surface, scale, size, false);
    if (!axis.point.allFinite()) continue;
    const std::vector<double> power = repetition_about(axis, surface);
    for (int count = kFewestTeeth; count <= kMostTeeth; ++count) {
      // Two flanks to a tooth make the second harmonic as strong as the first. Part of a turn blurs all of
      // them, so a peak counts by how far it stands above the gaps beside it.
      const double score = power[count] + power[2 * count] - power[count / 2] - power[3 * count / 2];
      if (power[count] < 0.08 || score <= best) continue;
      best = score;
      teeth = fundamental_of(power, count);
    }
  }
  return teeth;
}

}  // namespace cradle
