#include "scans/alignment/flank_fit.h"

#include <set>

#include "core/fitting/normal_equations.h"
#include "scans/alignment/sample_blocks.h"
#include "scans/robust.h"

namespace cradle {
namespace {

constexpr std::size_t kJudgedPoints = 1500;

/// The median excess of each flank, as a turn.
BySide<double> median_residuals(const FlankMap& map, const std::vector<Vec3>& points,
                                const Pose& part_from_scan) {
  BySide<std::vector<double>> residuals;
  for_each_hit(map, points, part_from_scan, [&](const Vec3&, const ToothPlace&, const FlankHit& hit) {
    residuals[hit.side].push_back(hit.residual);
  });
  return {median_of(residuals.concave), median_of(residuals.convex)};
}

Pose turn_about_axis(double angle) { return Pose(Eigen::AngleAxisd(angle, Vec3::UnitZ())); }

}  // namespace

Pose small_motion(const Vec3& turn, const Vec3& shift, const Vec3& centre) {
  Pose motion(Eigen::Quaterniond(1, turn.x() / 2, turn.y() / 2, turn.z() / 2).normalized());
  motion.translation() = centre + shift - motion.linear() * centre;
  return motion;
}

std::vector<Vec3> points_on_face(const FlankMap& map, std::span<const Vec3> sample,
                                 const Pose& part_from_scan, std::size_t most, const Vec3& centre,
                                 double reach) {
  std::vector<Vec3> points;
  for (std::size_t first = 0; first < sample.size() && points.size() < most; first += kBlock) {
    const SampleBlock block(map, sample, first, part_from_scan, FlankMap::kUsed);
    for_each_marked(block.within, [&](std::size_t i) {
      const Vec3& point = sample[first + i];
      if (points.size() < most && (point - centre).squaredNorm() <= reach * reach) points.push_back(point);
    });
  }
  return points;
}

double step_to_flanks(const FlankMap& map, std::span<const Vec3> points, double scale, double stock_cost,
                      FlankFit& fit) {
  if (points.empty()) return 0;
  Vec3 centre = Vec3::Zero();
  for (const Vec3& point : points) centre += point;
  centre = fit.part_from_scan * (centre / points.size());

  // Turns are scaled to a tooth's size, so that one damping suits turns and shifts.
  const double arm = 3 * map.module();
  NormalEquations<7> sums;
  double total_weight = 0;
  double score = 0;
  for_each_hit(map, points, fit.part_from_scan,
               [&](const Vec3& point, const ToothPlace& place, const FlankHit& hit) {
                 const double residual = hit.distance() - fit.stock;
                 const double weight = soft_weight(residual, scale);
                 const Vec3 normal = map.normal(point, place, hit.side);
                 NormalEquations<7>::Vector terms;
                 terms << (point - centre).cross(normal) / arm, normal, -1;
                 sums.add(terms, -residual, weight);
                 total_weight += weight;
                 score += 2 * weight - 1;
               });
  sums.matrix(6, 6) += square(stock_cost) * total_weight;
  sums.right[6] -= square(stock_cost) * total_weight * fit.stock;
  // The damping keeps large residuals from driving the scan far in a direction that hardly changes them.
  const auto step = sums.solve(1e-9 + 0.1 * total_weight * square(scale / map.module()));
  fit.part_from_scan = small_motion(step.head<3>() / arm, step.segment<3>(3), centre) * fit.part_from_scan;
  fit.stock += step[6];
  return score;
}

FitQuality judge_fit(const FlankMap& map, std::span<const Vec3> sample, const FlankFit& fit) {
  std::vector<double> residuals;
  std::vector<double> mid_depth_residuals;
  std::vector<int> on_tooth(map.teeth());
  BySide<std::set<int>> cells;
  const std::vector<Vec3> points = points_on_face(map, sample, fit.part_from_scan, kJudgedPoints);
  for_each_hit(
      map, points, fit.part_from_scan, [&](const Vec3&, const ToothPlace& place, const FlankHit& hit) {
        residuals.push_back(std::abs(hit.distance() - fit.stock));
        if (std::abs(place.v) < 0.6F) mid_depth_residuals.push_back(residuals.back());
        ++on_tooth[hit.tooth];
        cells[hit.side].insert(static_cast<int>((place.u + 1) * 3) * 4 + static_cast<int>((place.v + 1) * 2));
      });
  // A measuring machine gives few points, but all of them on the flanks.
  if (residuals.size() < std::clamp<std::size_t>(sample.size() / 2, 18, 100)) return {};
  const std::span first = sample.first(std::min(sample.size(), kJudgedPoints));
  const auto on_face = points_on_face(map, first, fit.part_from_scan, kJudgedPoints).size();
  const int fair_share = std::ranges::max(on_tooth) / 8;
  // Teeth cut shallow or deep fit best a little along the axis, with their top lands or fillets in the face.
  double residual = quantile_of(residuals, 0.8);
  if (3 * mid_depth_residuals.size() > residuals.size())
    residual = std::min(residual, 2 * quantile_of(mid_depth_residuals, 0.8));
  return {residual / 1.28 / map.module(),
          static_cast<int>(std::ranges::count_if(on_tooth, [&](int count) { return count > fair_share; })),
          std::min(cells.concave.size(), cells.convex.size()) / 24.0,
          static_cast<double>(on_face) / first.size()};
}

FlankFit turn_to_flanks(const FlankMap& map, std::span<const Vec3> sample, const Pose& part_from_scan) {
  const std::vector<Vec3> points = points_on_face(map, sample, part_from_scan, 400);
  constexpr int kTrials = 16;
  FlankFit fit{part_from_scan};
  double least = std::numeric_limits<double>::infinity();
  for (int trial = -kTrials / 2; trial < kTrials / 2; ++trial) {
    const Pose pose = turn_about_axis(map.member().pitch() * trial / kTrials) * part_from_scan;
    double sum = 0;
    for_each_hit(map, points, pose,
                 [&](const Vec3&, const ToothPlace&, const FlankHit& hit) { sum += square(hit.distance()); });
    if (sum < least) fit.part_from_scan = pose;
    least = std::min(least, sum);
  }
  const BySide<double> levers{map.centre_lever(Side::concave), map.centre_lever(Side::convex)};
  for (int round = 0; round < 2; ++round) {
    const BySide<double> residuals = median_residuals(map, points, fit.part_from_scan);
    const double turn = (residuals.convex * levers.convex - residuals.concave * levers.concave) /
                        (levers.concave + levers.convex);
    fit.part_from_scan = turn_about_axis(map.facing(Side::concave) * turn) * fit.part_from_scan;
    fit.stock = (residuals.concave + turn) * levers.concave;
  }
  return fit;
}

Pose centre_on_teeth(const FlankMap& map, std::span<const Vec3> points, Pose part_from_scan) {
  constexpr int kAxis = 4;
  constexpr int kForm = FormTerms::SizeAtCompileTime;
  const Vec3 centre(0, 0, map.member().face.at({0, 0}).z);
  const double arm = map.outside_radius();
  BySide<FormTerms> forms{FormTerms::Zero(), FormTerms::Zero()};
  double scale = 0.2 * map.module();
  for (int round = 0; round < 4; ++round) {
    BySide<NormalEquations<kAxis + kForm>> sums;
    std::vector<double> residuals;
    for_each_hit(
        map, points, part_from_scan, [&](const Vec3& point, const ToothPlace& place, const FlankHit& hit) {
          const FormTerms form = form_terms(place.u, place.v) * (hit.lever / map.centre_lever(hit.side));
          const Vec3 normal = map.normal(point, place, hit.side);
          NormalEquations<kAxis + kForm>::Vector terms;
          terms << (point - centre).cross(normal).head<2>() / arm, normal.head<2>(), -form;
          residuals.push_back(hit.distance() - form.dot(forms[hit.side]));
          sums[hit.side].add(terms, -residuals.back(), soft_weight(residuals.back(), scale));
        });

    NormalEquations<kAxis + 2 * kForm> joint;
    for (const Side side : kSides) {
      const auto index = [&](int i) { return i < kAxis || side == Side::concave ? i : i + kForm; };
      for (int i = 0; i < kAxis + kForm; ++i) {
        joint.right[index(i)] += sums[side].right[i];
        for (int j = 0; j < kAxis + kForm; ++j) joint.matrix(index(i), index(j)) += sums[side].matrix(i, j);
      }
    }
    const auto step = joint.solve(1e-3);
    part_from_scan =
        small_motion(Vec3(step[0], step[1], 0) / arm, {step[2], step[3], 0}, centre) * part_from_scan;
    forms.concave += step.segment<kForm>(kAxis);
    forms.convex += step.tail<kForm>();
    // The scale stays wide enough for a tooth with a pitch error to keep its weight.
    scale = std::max(6 * spread_of(std::move(residuals)), 0.02 * map.module());
  }
  return part_from_scan;
}

}  // namespace cradle
