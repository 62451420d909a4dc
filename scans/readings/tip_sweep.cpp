#include "scans/readings/tip_sweep.h"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "flanks/contact/assembly.h"

namespace cradle {
namespace {

constexpr int kTipStations = 13;
/// The tip is followed for three pitches either way from the middle of the mesh.
constexpr int kSweepSteps = 36;
constexpr double kSweepStep = 1.0 / 12;

/// Rolls the pair at its exact ratio, with one pair of flanks touching at the gear's middle.
class RolledMate {
 public:
  /// Empty if those flanks do not meet.
  static std::optional<RolledMate> of(const GearSet& set, Member member, Side side) {
    RolledMate mate(set, member);
    const Side of_gear = member == Member::gear ? side : opposite(side);
    const FlankPoint& middle = set.gear.flanks[of_gear].middle();
    const auto conjugate = mate.assembly_.conjugate(middle);
    const auto touched =
        conjugate ? set.pinion.flanks[opposite(of_gear)].at(conjugate->section) : std::nullopt;
    if (!conjugate || !touched) return std::nullopt;
    mate.phase_ = touched->angle - conjugate->angle;
    mate.touch_turn_ = conjugate->gear_turn;
    mate.touch_angle_ = member == Member::gear ? touched->angle : middle.angle;
    return mate;
  }

  /// A point of the mate in the member's frame, when the gear has turned this far since the point passed the
  /// middle of the mesh.
  [[nodiscard]] Vec3 carried(const FlankPoint& point, double past) const {
    const double lead = point.angle - touch_angle_;
    const double turn = touch_turn_ + past + (member_ == Member::gear ? lead / assembly_.ratio : -lead);
    const double pinion_turn = assembly_.ratio * turn + phase_;
    if (member_ == Member::pinion)
      return turned(assembly_.pinion_from_mesh(turned(point.position, turn) - assembly_.pinion_origin),
                    pinion_turn);
    return turned(assembly_.pinion_origin + assembly_.mesh_from_pinion(turned(point.position, -pinion_turn)),
                  -turn);
  }

 private:
  RolledMate(const GearSet& set, Member member) : assembly_(set.blank), member_(member) {}

  Assembly assembly_;
  Member member_;
  double phase_ = 0;
  double touch_turn_ = 0;
  double touch_angle_ = 0;
};

/// The furthest place at which a ray from the pole crosses the line from `from` to `to`, as an entry of the
/// table. The ray's two parts add up to 1.
void cross_with_ray(const Vec2& ray, const Vec2& from, const Vec2& to, Eigen::Array4f& furthest) {
  const Vec2 normal = Vec2(from.y() - to.y(), to.x() - from.x()).normalized();
  const double distance = normal.dot(from) / normal.dot(ray);
  const double share = (distance * ray - from).dot(to - from) / (to - from).squaredNorm();
  if (share >= 0 && share <= 1 && distance > furthest[0])
    furthest = Eigen::Vector4d(distance, std::abs(normal.dot(ray)), std::abs(normal.x()), 0).cast<float>();
}

}  // namespace

inline std::pair<int, float> TipSweep::pole_column(float u) {
  const float along = (u + 1) * ((kColumns - 1) / 2.0F);
  const int column = std::clamp(static_cast<int>(along), 0, kColumns - 2);
  return {column, along - column};
}

inline Eigen::Array4f TipSweep::pole_at(std::pair<int, float> column) const {
  const Eigen::Array4f* before = &poles_[column.first];
  return before[0] + column.second * (before[1] - before[0]);
}

inline std::pair<float, float> TipSweep::from_pole(const ToothPlace& place, const Eigen::Array4f& pole,
                                                   float& slot) const {
  slot = ((place.angle - pole[0]) * per_pitch_ + FlankMap::kRounder) - FlankMap::kRounder;
  return {(place.angle - pole[0] - slot * pitch_) * pole[1], (pole_v_ - place.v) * pole[2]};
}

inline SlotPlace TipSweep::slot_place(const ToothPlace& place, const Eigen::Array4f& pole) const {
  float pitches = 0;
  const auto [across, down] = from_pole(place, pole, pitches);
  const float distance = std::abs(across) + std::abs(down) + 1e-6F;
  return {FlankMap::within_turn(pitches + 1, static_cast<float>(teeth_)), across / distance, distance};
}

SlotPlace TipSweep::slot_place(const ToothPlace& place) const {
  return slot_place(place, pole_at(pole_column(place.u)));
}

CRADLE_VECTORISED void TipSweep::slot_places(const PlaceBlock& places, SlotBlock& __restrict slots) const {
  PerPoint<int> columns;
  PerPoint<float> shares;
  for (std::size_t i = 0; i < kBlock; ++i) std::tie(columns[i], shares[i]) = pole_column(places.u[i]);
  PerPoint<Eigen::Array4f> poles;
  for (std::size_t i = 0; i < kBlock; ++i) poles[i] = pole_at({columns[i], shares[i]});
  for (std::size_t i = 0; i < kBlock; ++i) {
    const SlotPlace at = slot_place(places[i], poles[i]);
    slots.slot[i] = at.slot;
    slots.round[i] = at.round;
    slots.distance[i] = at.distance;
  }
}

TipSweep::TipSweep(const GearSet& set, const FlankMap& map)
    : teeth_(map.teeth()),
      pitch_(static_cast<float>(map.member().pitch())),
      rising_side_(map.facing(Side::concave) < 0 ? Side::concave : Side::convex) {
  const ToothFace& face = map.member().face;
  const auto module = static_cast<float>(map.module());
  pole_v_ = std::min(std::max(map.highest_foot() + 0.05F, 0.3F * module / map.half_depth(0) - 1), 0.9F);
  lowest_v_ = static_cast<float>(face.place_of(face.at_height(-1, face.root_height(-1) - 0.3 * module)).v);

  const auto middle_at = [&](float u) {
    return (map.angle_at({u, pole_v_}, Side::concave) + map.angle_at({u, pole_v_}, Side::convex)) / 2;
  };
  for (int column = 0; column < kColumns; ++column) {
    constexpr float kStep = 0.01F;
    const float u = 2.0F * column / (kColumns - 1) - 1;
    const double radius = face.at({u, pole_v_}).r;
    const double lead =
        radius * (middle_at(u + kStep) - middle_at(u - kStep)) / (2 * kStep * face.half_width());
    poles_.emplace_back(middle_at(u), static_cast<float>(radius / std::hypot(1.0, lead)), map.half_depth(u),
                        0);
    if (!poles_.back().allFinite()) return;
  }

  const BySide<std::vector<std::vector<Vec2>>> paths{paths_of_tip(set, map, Side::concave),
                                                     paths_of_tip(set, map, Side::convex)};
  std::vector<Eigen::Array4f> edges(std::size_t{kSections} * kRays, Eigen::Array4f(0, 1, 0, 0));
  for (int section = 0; section < kSections; ++section) {
    const std::vector<Vec2>& concave = paths.concave[section];
    const std::vector<Vec2>& convex = paths.convex[section];
    if (concave.empty() || convex.empty()) continue;  // the mate's teeth do not come so far along the face
    const auto depth = [](const Vec2& point) { return point.y(); };
    const std::vector top_land{std::ranges::max(concave, {}, depth), std::ranges::max(convex, {}, depth)};
    const double lowest = std::max(top_land[0].y(), top_land[1].y());
    deepest_v_ = std::min(deepest_v_, pole_v_ - static_cast<float>(lowest) /
                                                    map.half_depth(2.0F * section / (kSections - 1) - 1));
    for (int index = 0; index < kRays; ++index) {
      const double round = 2.0 * index / (kRays - 1) - 1;
      const Vec2 ray(round, 1 - std::abs(round));
      for (const std::vector<Vec2>* path : {&concave, &convex, &top_land}) {
        for (std::size_t i = 1; i < path->size(); ++i)
          cross_with_ray(ray, (*path)[i - 1], (*path)[i], edges[section * kRays + index]);
      }
    }
  }
  const Eigen::Array4f* middle = &edges[std::size_t{kSections / 2} * kRays];
  if (middle[kRays / 2][0] == 0) return;
  girth_ = middle[0][0] + middle[kRays - 1][0] + 2 * (middle[kRays / 2][0] + in_mm(set.blank.clearance));
  edges_ = std::move(edges);
}

std::vector<std::vector<Vec2>> TipSweep::paths_of_tip(const GearSet& set, const FlankMap& map,
                                                      Side side) const {
  std::vector<std::vector<Vec2>> paths(kSections);
  const Member member = map.member().member;
  const std::optional<RolledMate> rolled = RolledMate::of(set, member, side);
  if (!rolled) return paths;
  const CutMember& mate = set[mate_of(member)];
  std::vector<FlankPoint> edge;
  for (int station = 0; station < kTipStations; ++station) {
    const Section tip = mate.face.at({2.0 * station / (kTipStations - 1) - 1, 1});
    if (const auto point = mate.flanks[opposite(side)].at(tip)) edge.push_back(*point);
  }

  const double step = std::min(kSweepStep * set.gear.pitch(),
                               0.5 * kPi * set.gear.pitch() / set.pinion.pitch() / kSweepSteps);
  for (int steps = -kSweepSteps; steps <= kSweepSteps; ++steps) {
    // Each point of the tip's edge is placed by its u and its offset from the pole. Wherever the edge crosses
    // a section, that section's path gains a point.
    std::optional<Vec3> before;
    for (const FlankPoint& point : edge) {
      const ToothPlace place = map.place_of(rolled->carried(point, steps * step));
      float slot = 0;
      const auto [across, down] = from_pole(place, pole_at(pole_column(place.u)), slot);
      const Vec3 here(place.u, across, down);
      const bool is_in_slot = place.v < 1 && std::abs(place.u) < 1.2F;
      for (int section = 0; is_in_slot && before && section < kSections; ++section) {
        const double share = (2.0 * section / (kSections - 1) - 1 - before->x()) / (here.x() - before->x());
        if (share >= 0 && share < 1)
          paths[section].emplace_back((*before + share * (here - *before)).tail<2>());
      }
      before = is_in_slot ? std::optional(here) : std::nullopt;
    }
  }
  return paths;
}

SlotHit TipSweep::hit(float u, const SlotPlace& place) const {
  const auto [slot, round, distance] = place;
  const float along = (u + 1) * ((kSections - 1) / 2.0F);
  const float across = (round + 1) * ((kRays - 1) / 2.0F);
  const int section = std::clamp(static_cast<int>(along), 0, kSections - 2);
  const int ray = std::clamp(static_cast<int>(across), 0, kRays - 2);
  const Eigen::Array4f* corner = &edges_[section * kRays + ray];
  const Eigen::Array4f toeward = corner[0] + (across - ray) * (corner[1] - corner[0]);
  const Eigen::Array4f heelward = corner[kRays] + (across - ray) * (corner[kRays + 1] - corner[kRays]);
  const Eigen::Array4f edge = toeward + (along - section) * (heelward - toeward);

  return {.side = round > 0 ? rising_side_ : opposite(rising_side_),
          .tooth = round > 0 ? slot : (slot == 0 ? teeth_ : slot) - 1,
          .reach = (edge[0] - distance) * edge[1],
          .steepness = edge[2]};
}

}  // namespace cradle
