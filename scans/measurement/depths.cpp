#include "scans/measurement/depths.h"

#include <array>

#include "core/error.h"
#include "core/fitting/normal_equations.h"
#include "flanks/surface/swept_blade.h"
#include "flanks/surface/tooth_profile.h"
#include "scans/alignment/datums.h"
#include "scans/alignment/sample_blocks.h"
#include "scans/robust.h"

namespace cradle {
namespace {

/// Depths are read only out to this u, since the ends of the teeth are often chamfered.
constexpr double kDepthReach = 0.85;
constexpr std::size_t kFewestForDepth = 15;
constexpr std::size_t kFilletPoints = 100;
constexpr std::size_t kRootPoints = 150;
constexpr std::size_t kMostDepthTrials = 1200;
/// A surface that is this near to level counts as root, since cutting the flank thick or thin hardly moves
/// it.
const double kLevelEnough = std::cos(8 * kDegree);

/// Fits a straight line to readings of u and deviation by IRLS, which leaves out strays. The line is held
/// level unless the readings span most of the face.
std::optional<AlongFace> line_along_face(const std::vector<Vec2>& readings, Length spray) {
  if (readings.size() < kFewestForDepth) return std::nullopt;
  std::vector<double> places;
  std::vector<double> residuals;
  for (const Vec2& reading : readings) {
    places.push_back(reading.x());
    residuals.push_back(reading.y());
  }
  const double slope_hold = quantile_of(places, 0.9) - quantile_of(places, 0.1) > 0.6 ? 0 : 1e9;
  Vec2 line(median_of(residuals), 0);
  for (int round = 0; round < 5; ++round) {
    for (std::size_t i = 0; i < readings.size(); ++i)
      residuals[i] = readings[i].y() - line.dot(Vec2(1, readings[i].x()));
    const double scale = std::max(4 * spread_of(residuals), 4 * kMicron);
    NormalEquations<2> sums;
    sums.matrix(1, 1) = slope_hold;
    for (std::size_t i = 0; i < readings.size(); ++i)
      sums.add({1, readings[i].x()}, readings[i].y(), soft_weight(residuals[i], scale));
    line = sums.solve();
  }
  return AlongFace{mm(line[0] - line[1]) - spray, mm(line[0] + line[1]) - spray};
}

/// Where each fillet of the slot at angle zero ends, from toe to heel.
class SlotBottom {
 public:
  /// Throws InputError if the blades leave no tooth or no slot.
  explicit SlotBottom(const CutMember& member) {
    const Side rising = member.facing(Side::concave) < 0 ? Side::concave : Side::convex;
    for (int station = 0; station < kStations; ++station) {
      const std::vector<ProfilePoint> profile =
          tooth_profile(member, 2.0 * station / (kStations - 1) - 1, {1, 1, 1, 1});
      ends_[rising][station] = {profile.front().angle, member.face.height_of(profile.front().section)};
      ends_[opposite(rising)][station] = {profile.back().angle - member.pitch(),
                                          member.face.height_of(profile.back().section)};
    }
  }

  /// The angle and the height at which this flank's fillet ends, by quadratic interpolation.
  [[nodiscard]] Vec2 end_of(Side side, double u) const {
    const double along = (u + 1) * (kStations - 1) / 2;
    const int middle = std::clamp(static_cast<int>(std::lround(along)), 1, kStations - 2);
    const double x = along - middle;
    const std::array<Vec2, kStations>& ends = ends_[side];
    return x * (x - 1) / 2 * ends[middle - 1] + (1 - x * x) * ends[middle] +
           x * (x + 1) / 2 * ends[middle + 1];
  }
  [[nodiscard]] Vec2 middle(double u) const {
    return (end_of(Side::concave, u) + end_of(Side::convex, u)) / 2;
  }

 private:
  static constexpr int kStations = 7;
  BySide<std::array<Vec2, kStations>> ends_;
};

/// Empty for settings that cut no proper slot, which the job's summary reports.
std::optional<SlotBottom> slot_bottom_of(const CutMember& member) {
  try {
    return SlotBottom(member);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

struct SlotReadings {
  std::vector<Vec2> root;
  BySide<std::vector<Vec2>> fillets;
};

void read_slot_point(const FlankMap& map, const SlotBottom& bottom, const Vec3& point,
                     const ToothPlace& place, SlotReadings& readings) {
  const CutMember& member = map.member();
  const BySide<Vec2> ends{bottom.end_of(Side::concave, place.u), bottom.end_of(Side::convex, place.u)};
  const double middle = (ends.concave.x() + ends.convex.x()) / 2;
  const double aside = std::remainder(place.angle - middle, member.pitch());
  const double land = map.facing(Side::concave) * (ends.convex.x() - ends.concave.x());
  const double toward_convex = aside * map.facing(Side::concave);
  if (std::abs(aside) < land / 2) {
    // A pinion's two set-ups cut to different depths, and the root land runs from one to the other.
    const double design = std::lerp(ends.concave.y(), ends.convex.y(), 0.5 + toward_convex / land);
    readings.root.emplace_back(place.u, (member.face.height_of(section_of(point)) - design) *
                                            cos(member.blank.root_angle - member.blank.pitch_angle));
    return;
  }
  const Side side = toward_convex < 0 ? Side::concave : Side::convex;
  const SurfaceDistance near =
      distance_from_cut(member.flanks[side], turned(point, middle + aside - place.angle));
  if (!near.on_edge || std::abs(near.distance) > 0.4 * map.module()) return;
  const Section level = member.face.root_normal();
  const bool is_root = near.normal.dot(turned(Vec3(level.r, 0, level.z), middle + aside)) > kLevelEnough;
  (is_root ? readings.root : readings.fillets[side]).emplace_back(place.u, -near.distance);
}

SlotReadings read_slots(const FlankMap& map, const SlotBottom& bottom, const std::vector<Vec3>& sample) {
  const CutMember& member = map.member();
  const double fillet_top =
      std::max(edge_depth(member.flanks.concave.cut().blade), edge_depth(member.flanks.convex.cut().blade)) +
      0.1 * map.module();
  SlotReadings readings;
  std::size_t trials = 0;
  for (const Vec3& point : sample) {
    const ToothPlace place = map.place_of(point);
    if (!(std::abs(place.u) < kDepthReach && place.v < 0)) continue;
    const Vec2 middle = bottom.middle(place.u);
    const double height = member.face.height_of(section_of(point)) - middle.y();
    if (height < -0.4 * map.module() || height > fillet_top) continue;
    // The distance from a rolled blade is slow to find, so once the fillets have enough points only the root
    // is sought.
    const bool fillets_done =
        std::min(readings.fillets.concave.size(), readings.fillets.convex.size()) >= kFilletPoints;
    if (fillets_done && readings.root.size() >= kRootPoints) break;
    const double land = std::abs(bottom.end_of(Side::concave, place.u).x() - middle.x());
    if (fillets_done &&
        std::abs(std::remainder(place.angle - middle.x(), member.pitch())) > land + 0.015 * member.pitch()) {
      continue;
    }
    read_slot_point(map, bottom, point, place, readings);
    if (++trials == kMostDepthTrials) break;
  }
  return readings;
}

}  // namespace

Depths measure_depths(const FlankMap& map, const std::vector<Vec3>& sample, Length spray) {
  constexpr std::size_t kTopLandPoints = 500;
  std::vector<Vec2> top_lands;
  for (const TopLandPoint& point : top_land_points(map, sample, Pose::Identity(), kTopLandPoints))
    top_lands.emplace_back(point.u, point.excess);
  Depths depths{.face_cone = line_along_face(top_lands, spray)};

  const std::optional<SlotBottom> bottom = slot_bottom_of(map.member());
  if (!bottom) return depths;
  depths.design_whole_depth = whole_depth_at_heel(map.member());
  const SlotReadings readings = read_slots(map, *bottom, sample);
  depths.root = line_along_face(readings.root, spray);
  for (const Side side : kSides) depths.fillets[side] = line_along_face(readings.fillets[side], spray);
  if (depths.root && depths.face_cone) {
    depths.whole_depth_error =
        AlongFace{depths.face_cone->toe - depths.root->toe, depths.face_cone->heel - depths.root->heel};
  }
  return depths;
}

std::vector<int> broken_teeth(const FlankMap& map, const std::vector<Vec3>& sample) {
  constexpr std::size_t kPointsTried = 30000;
  const ToothFace& face = map.member().face;
  const double floor = face.place_of(face.at_height(0, face.root_height(0) - 0.2 * map.module())).v;
  std::vector<double> in_core(map.teeth());
  std::vector<double> about(map.teeth());
  const FaceBounds bounds{static_cast<float>(kDepthReach), static_cast<float>(floor), 0.7F};
  const std::span tried = std::span(sample).first(std::min(sample.size(), kPointsTried));
  for (std::size_t first = 0; first < tried.size(); first += kBlock) {
    const SampleBlock block(map, tried, first, Pose::Identity(), bounds);
    for_each_marked(block.within, [&](std::size_t i) {
      const ToothPlace place = block.places[i];
      const auto [tooth, across] = map.across_tooth({place.u, std::max(place.v, -0.3F), place.angle});
      if (!std::isnan(across)) ++(std::abs(across - 0.5) < 0.25 ? in_core : about)[tooth];
    });
  }
  const double fair_share = std::ranges::max(about) / 8;
  std::vector<double> usual;
  for (int tooth = 0; tooth < map.teeth(); ++tooth) {
    if (about[tooth] > fair_share) usual.push_back(in_core[tooth]);
  }
  // Strays fall in every tooth alike.
  const double enough = 10 + 3 * quantile_of(usual, 0.4) + 0.1 * fair_share;
  std::vector<int> broken;
  for (int tooth = 0; tooth < map.teeth(); ++tooth) {
    if (in_core[tooth] >= enough) broken.push_back(tooth);
  }
  return broken;
}

}  // namespace cradle
