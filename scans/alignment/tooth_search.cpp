#include "scans/alignment/tooth_search.h"

#include <array>

#include "scans/parallel.h"
#include "scans/robust.h"

namespace cradle {
namespace {

constexpr std::size_t kMostSeeds = 600;
constexpr int kMostToothedSeeds = 24;
constexpr std::size_t kPatchPoints = 400;
constexpr std::size_t kFewestPatchPoints = 50;
constexpr std::size_t kPatchNormals = 80;
constexpr std::size_t kNormalNeighbours = 9;
constexpr std::size_t kTrialPoints = 90;
constexpr std::size_t kGrownTrials = 5;
constexpr std::size_t kGrowthPoints = 300;
constexpr std::size_t kFinalPoints = 1500;

/// A point of a flank, with its normal and the direction of its tooth. Either may be reversed.
struct ToothSeed {
  Vec3 point;
  Vec3 normal;
  Vec3 lengthwise;

  [[nodiscard]] Pose frame() const {
    const Vec3 along = (lengthwise - lengthwise.dot(normal) * normal).normalized();
    Pose pose = Pose::Identity();
    pose.linear() << normal, along, normal.cross(along);
    pose.translation() = point;
    return pose;
  }
};

std::vector<Vec3> patch_about(const std::vector<Vec3>& sample, const Vec3& centre, double radius) {
  std::vector<Vec3> patch;
  for (const Vec3& point : sample) {
    if ((point - centre).squaredNorm() > radius * radius) continue;
    patch.push_back(point);
    if (patch.size() == kPatchPoints) break;
  }
  return patch;
}

/// Picks a point of a flank near the patch's centre. Empty if the patch is not toothed: the normals of teeth
/// fan out, all square to one direction.
std::optional<ToothSeed> seed_in(const std::vector<Vec3>& patch, const Vec3& centre) {
  const PrincipalAxes shape(patch);
  if (shape.spreads[0] < 0.03 * shape.spreads[2]) return std::nullopt;

  std::vector<ToothSeed> facets;
  Eigen::Matrix3d scatter = Eigen::Matrix3d::Zero();
  std::vector<std::pair<double, std::size_t>> by_distance(patch.size());
  std::vector<Vec3> neighbours(kNormalNeighbours);
  for (std::size_t i = 0; i < std::min(patch.size(), kPatchNormals); ++i) {
    for (std::size_t j = 0; j < patch.size(); ++j) by_distance[j] = {(patch[j] - patch[i]).squaredNorm(), j};
    std::ranges::partial_sort(by_distance, by_distance.begin() + kNormalNeighbours);
    for (std::size_t j = 0; j < kNormalNeighbours; ++j) neighbours[j] = patch[by_distance[j].second];
    const PrincipalAxes local(neighbours);
    const Vec3 normal = local.directions.col(0);
    scatter += (local.flat() ? 1 : 0.25) * normal * normal.transpose();
    if (local.flat()) facets.push_back({patch[i], normal, Vec3::Zero()});
  }
  const PrincipalAxes fan(scatter);
  if (fan.spreads[1] < 0.06 * fan.spreads[2] || fan.spreads[0] > 0.7 * fan.spreads[1]) return std::nullopt;

  // Flanks have most of a tooth's area, so they give the commonest normal.
  std::erase_if(facets, [&](const ToothSeed& facet) {
    return std::abs(facet.normal.dot(fan.directions.col(2))) < 0.7;
  });
  if (facets.empty()) return std::nullopt;
  ToothSeed seed = std::ranges::min(
      facets, {}, [&](const ToothSeed& facet) { return (facet.point - centre).squaredNorm(); });
  seed.lengthwise = fan.directions.col(0);
  return seed;
}

/// The part frames of every way in which a seed may lie on the flanks, to within what a fit can mend.
std::vector<Pose> seed_places(const CutMember& member) {
  std::vector<Pose> places;
  for (const Side side : kSides) {
    for (const FacePlace place : GridSize{3, 2, 0.5}.places()) {
      const auto point = member.flanks[side].at(member.face.at(place));
      const auto onward = member.flanks[side].at(member.face.at({place.u + 0.02, place.v}));
      if (!point || !onward) continue;
      for (const double out : {1, -1}) {
        for (const double along : {1, -1}) {
          places.push_back(
              ToothSeed{point->position, out * point->normal, along * (onward->position - point->position)}
                  .frame());
        }
      }
    }
  }
  return places;
}

std::vector<FlankFit> best_trials(const FlankMap& map, const std::vector<Pose>& places, const ToothSeed& seed,
                                  std::span<const Vec3> patch) {
  patch = patch.first(std::min(patch.size(), kTrialPoints));
  const Pose seed_from_scan = seed.frame().inverse();
  std::vector<std::pair<double, FlankFit>> trials(places.size());
  in_parallel(places.size(), [&](std::size_t i) {
    auto& [score, fit] = trials[i];
    fit = {places[i] * seed_from_scan};
    for (const double scale : {0.5, 0.35, 0.2, 0.12, 0.08, 0.05}) {
      score = step_to_flanks(map, patch, scale * map.module(), 3, fit);
      if (scale < 0.3 && score < 0) break;
    }
  });
  std::erase_if(trials, [&](const auto& trial) { return !(trial.first > 0.1 * patch.size()); });
  std::ranges::stable_sort(trials, std::greater(), [](const auto& trial) { return trial.first; });
  std::vector<FlankFit> best;
  for (std::size_t i = 0; i < std::min(trials.size(), kGrownTrials); ++i) best.push_back(trials[i].second);
  return best;
}

FoundTeeth grow_fit(const FlankMap& map, const std::vector<Vec3>& sample, const Vec3& centre, double reach,
                    FlankFit fit) {
  while (reach < 2 * map.outside_radius()) {
    reach *= 1.7;
    const std::vector<Vec3> points =
        points_on_face(map, sample, fit.part_from_scan, kGrowthPoints, centre, reach);
    double score = 0;
    for (const double scale : {0.3, 0.15, 0.1, 0.07, 0.07})
      score = step_to_flanks(map, points, scale * map.module(), 0.5, fit);
    if (score < -0.4 * points.size()) return {};
  }
  const std::vector<Vec3> points = points_on_face(map, sample, fit.part_from_scan, kFinalPoints);
  for (const double scale : {0.1, 0.07, 0.05, 0.05})
    step_to_flanks(map, points, scale * map.module(), 0.1, fit);
  return {fit, judge_fit(map, sample, fit)};
}

}  // namespace

FoundTeeth find_teeth(const FlankMap& map, const std::vector<Vec3>& sample) {
  const std::vector<Pose> places = seed_places(map.member());
  const double radius = 0.85 * kPi * map.module();
  FoundTeeth best;
  int toothed = 0;
  int plausible = 0;
  std::size_t seeds = 0;
  std::size_t sparse = 0;
  // A fit that is only plausible may be a false one, so the search goes on until others bear it out.
  for (; seeds < std::min(sample.size(), kMostSeeds) && toothed < kMostToothedSeeds && plausible < 4;
       ++seeds) {
    const Vec3& centre = sample[sample.size() - 1 - seeds];
    const std::vector<Vec3> patch = patch_about(sample, centre, radius);
    if (patch.size() < kPatchPoints / 2) ++sparse;
    if (patch.size() < kFewestPatchPoints) continue;
    const std::optional<ToothSeed> seed = seed_in(patch, centre);
    if (!seed) continue;
    ++toothed;
    for (const FlankFit& trial : best_trials(map, places, *seed, patch)) {
      FoundTeeth found = grow_fit(map, sample, centre, radius, trial);
      if (found.quality.certain()) return found;
      if (!found.quality.plausible()) continue;
      ++plausible;
      if (found.quality.misfit < best.quality.misfit) best = found;
    }
  }
  best.too_sparse = 2 * sparse > seeds;
  return best;
}

}  // namespace cradle
