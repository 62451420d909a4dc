#include "scans/alignment/tooth_count.h"

#include <algorithm>
#include <complex>
#include <map>
#include <utility>

#include "scans/alignment/turned_axes.h"
#include "scans/robust.h"

namespace cradle {
namespace {

constexpr std::size_t kSurveyNormals = 8000;
constexpr int kFewestTeeth = 5;
constexpr int kMostTeeth = 200;

/// The power spectrum of the flanks' points about the axis. For each number of repeats in a turn, it says
/// from 0 to 1 how well the points keep step with that number.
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
  const std::vector<SurfacePoint> surface = surface_normals(sample, kSurveyNormals).points;
  if (surface.size() < 300) return std::nullopt;
  std::optional<int> teeth;
  double best = 0.3;
  for (const AxisLine& axis : turned_axes(surface)) {
    const std::vector<double> power = repetition_about(axis, surface);
    for (int count = kFewestTeeth; count <= kMostTeeth; ++count) {
      // A tooth's two flanks make the second harmonic as strong as the first. Part of a turn blurs all of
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
