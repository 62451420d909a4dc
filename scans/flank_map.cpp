#include "scans/flank_map.h"

#include <array>

#include "flanks/surface/swept_blade.h"
#include "scans/parallel.h"

namespace cradle {
namespace {

/// The form is not read within this much v of a fillet, so that one that is cut a little high does not pass
/// for a flank error.
constexpr double kFilletMargin = 0.03;

/// Lagrange's weights for the cubic through four evenly spaced values, at `x` steps from the first.
std::array<double, 4> cubic_weights(double x) {
  return {-(x - 1) * (x - 2) * (x - 3) / 6, x * (x - 2) * (x - 3) / 2, -x * (x - 1) * (x - 3) / 2,
          x * (x - 1) * (x - 2) / 6};
}

}  // namespace

FlankMap::FlankMap(const CutMember& member)
    : member_(member),
      module_(member.normal_module()),
      pitch_(static_cast<float>(member.pitch())),
      per_pitch_(static_cast<float>(1 / member.pitch())),
      facing_{static_cast<float>(member.facing(Side::concave)),
              static_cast<float>(member.facing(Side::convex))},
      table_(std::size_t{kRows} * kColumns) {
  const ToothFace& face = member.face;
  const auto linear = [](const auto& value) {
    const double constant = value(Section{0, 0});
    return Linear{static_cast<float>(constant), static_cast<float>(value(Section{1, 0}) - constant),
                  static_cast<float>(value(Section{0, 1}) - constant)};
  };
  const auto middle = [&](Section section) { return face.height_of(FacePlace{face.u_of(section), 0}); };
  u_ = linear([&](Section section) { return face.u_of(section); });
  above_middle_ = linear([&](Section section) { return face.height_of(section) - middle(section); });
  half_depth_ =
      linear([&](Section section) { return face.tip_height(face.u_of(section)) - middle(section); });
  const auto half_depth_at = [&](double u) { return face.tip_height(u) - face.height_of(FacePlace{u, 0}); };
  middle_half_depth_ = static_cast<float>(half_depth_at(0));
  half_depth_rise_ = static_cast<float>(half_depth_at(1) - half_depth_at(0));

  BySide<float> highest_feet;
  in_parallel(kSides.size(), [&](std::size_t i) {
    const Side side = kSides[i];
    // The ridge where Toprem begins would spoil the cubics, so each edge is tabled alone.
    highest_feet[side] = table_edge(side, member.flanks[side].without_toprem(), false);
    if (const auto toprem = member.flanks[side].toprem_alone()) table_edge(side, *toprem, true);
  });
  highest_foot_ = std::max(highest_feet.concave, highest_feet.convex);
  for (const Side side : kSides) {
    if (member.flanks[side].toprem_alone()) table_ridge(side);
  }
}

float FlankMap::table_edge(Side side, const Flank& flank, bool relieves) {
  const GridSize size{kExactColumns, kRows, 1};
  const std::vector<FacePlace> places = size.places();
  std::vector<Vec2> exact(places.size(), Vec2(NAN, NAN));
  if (!relieves) normals_[side].assign(places.size(), Eigen::Vector3f(0, facing_[side], 0));
  std::array<double, kExactColumns> feet{};
  float highest_foot = -1;
  for (int column = 0; column < kExactColumns; ++column) {
    const auto foot = flank_foot(member_.flanks[side], member_.face, places[column].u);
    feet[column] = foot ? foot->v + kFilletMargin : 1;
    if (foot) highest_foot = std::max(highest_foot, static_cast<float>(feet[column] + kRowHeight / 2));
    // The column is followed down from the tip, since the flank may fold away near the root.
    std::optional<FlankPoint> point = flank.middle();
    for (int node = (kRows - 1) * kExactColumns + column; node >= 0; node -= kExactColumns) {
      point = flank.at(member_.face.at(places[node]), *point);
      if (!point) break;
      exact[node] = {point->angle, std::abs(point->lever())};
      if (relieves) continue;
      const Vec2 outward = point->position.head<2>().normalized();
      normals_[side][node] = turned(point->normal, outward.x(), -outward.y()).cast<float>();
    }
  }

  const int lane = static_cast<int>(side);
  for (int column = 0; column < kColumns; ++column) {
    const double across = static_cast<double>(column) / kColumnsBetween;
    const int before = std::min(column / kColumnsBetween, kExactColumns - 2);
    const double foot = std::lerp(feet[before], feet[before + 1], across - before);
    feet_[side][column] = static_cast<float>(foot + kRowHeight / 2);
    const int first = std::clamp(before - 1, 0, kExactColumns - 4);
    const std::array<double, 4> weights = cubic_weights(across - first);
    for (int row = 0; row < kRows; ++row) {
      Vec2 value = Vec2::Zero();
      for (int i = 0; i < 4; ++i) value += weights[i] * exact[row * kExactColumns + first + i];
      Entry& entry = table_[row * kColumns + column];
      if (relieves && !((value[0] - entry[lane]) * facing_[side] < 0)) continue;
      entry[lane] = places[row * kExactColumns].v < foot - kFilletMargin - kRowHeight / 2
                        ? NAN
                        : static_cast<float>(value[0]);
      entry[2 + lane] = static_cast<float>(value[1]);
    }
  }
  return highest_foot;
}

void FlankMap::table_ridge(Side side) {
  const std::vector<FacePlace> places = GridSize{kExactColumns, 1, 1}.places();
  std::vector<double> ridges;
  ridges.reserve(places.size());
  for (const FacePlace& place : places)
    ridges.push_back(toprem_top(member_.flanks[side], member_.face, place.u).value_or(-1));
  const double spacing = 2 * GridSize{}.span / (GridSize{}.rows - 1);
  for (int column = 0; column < kColumns; ++column) {
    const int before = std::min(column / kColumnsBetween, kExactColumns - 2);
    const double ridge =
        std::lerp(ridges[before], ridges[before + 1], static_cast<double>(column) / kColumnsBetween - before);
    const double node = std::max(spacing * std::round(ridge / spacing), -GridSize{}.span);
    const double way = ridge < node ? -1 : 1;
    const double nearest = std::max(way * ridge - kFilletMargin, way * node + kFilletMargin);
    const double furthest = std::max(nearest, way * node + spacing / 2 + kFilletMargin);
    ridges_[side].push_back({static_cast<float>(ridge), static_cast<float>(way < 0 ? -furthest : nearest),
                             static_cast<float>(way < 0 ? -nearest : furthest)});
  }
}

[[gnu::always_inline]] inline FlankHit FlankMap::nearest_by(float angle, const Entry& entry,
                                                            float& pitches) const {
  struct Bearing {
    /// The whole pitches from the flank of the slot at angle zero, and the turn that is left.
    float slots, turn;
    float distance;
  };
  const auto bearing = [&](int lane) {
    const float steps = (angle - entry[lane]) * per_pitch_;
    const float slots = (steps + kRounder) - kRounder;
    const float turn = (steps - slots) * pitch_;
    return Bearing{slots, turn, std::abs(turn * entry[2 + lane])};
  };
  const Bearing concave = bearing(0);
  const Bearing convex = bearing(1);
  // Where only one flank reaches so low, a point far from it is on the other's fillet.
  const auto near = static_cast<float>(0.15 * module_);
  const bool is_found =
      any_holds(!std::isnan(concave.turn + convex.turn), concave.distance < near, convex.distance < near);
  const bool is_convex = all_hold(!(concave.distance <= convex.distance), !std::isnan(convex.turn));
  const float facing = chosen(is_convex, facing_.convex, facing_.concave);
  pitches = chosen(is_found, chosen(is_convex, convex.slots, concave.slots) + chosen(facing < 0, 1, 0), NAN);
  return {static_cast<Side>(is_convex), 0, chosen(is_convex, convex.turn, concave.turn) * facing,
          chosen(is_convex, entry[3], entry[2]), -chosen(is_convex, concave.turn, convex.turn) * facing};
}

[[gnu::always_inline]] inline int FlankMap::tooth_at(float pitches) const {
  const bool is_none = std::isnan(pitches);
  return within_turn(chosen(is_none, 0, pitches), static_cast<float>(teeth())) - static_cast<int>(is_none);
}

std::optional<FlankHit> FlankMap::nearest_anywhere(const ToothPlace& place) const {
  float pitches = 0;
  FlankHit hit = nearest_by(place.angle, entry_at(place), pitches);
  hit.tooth = tooth_at(pitches);
  return hit.tooth < 0 ? std::nullopt : std::optional(hit);
}

CRADLE_VECTORISED HitBlock FlankMap::nearest_anywhere(const PlaceBlock& places, Marks marks,
                                                      float highest_v) const {
  PerPoint<int> corners;
  PerPoint<float> across;
  PerPoint<float> up;
  for (std::size_t i = 0; i < kBlock; ++i) {
    const TablePlace at = table_place(places.u[i], chosen(places.v[i] > highest_v, highest_v, places.v[i]));
    corners[i] = at.corner;
    across[i] = at.across;
    up[i] = at.up;
  }
  PerPoint<Entry> entries;
  const Entry* table = table_.data();
  for (std::size_t i = 0; i < kBlock; ++i) entries[i] = interpolated(table, {corners[i], across[i], up[i]});
  HitBlock hits;
  PerPoint<float> pitches;
  for (std::size_t i = 0; i < kBlock; ++i) {
    const FlankHit hit = nearest_by(places.angle[i], entries[i], pitches[i]);
    hits.side[i] = static_cast<int>(hit.side);
    hits.residual[i] = hit.residual;
    hits.lever[i] = hit.lever;
    hits.other_residual[i] = hit.other_residual;
  }
  for (std::size_t i = 0; i < kBlock; ++i) hits.tooth[i] = tooth_at(pitches[i]);
  hits.found = marks & marks_where([&](std::size_t i) { return hits.tooth[i] >= 0; });
  return hits;
}

CRADLE_VECTORISED Marks FlankMap::places_of(const PointBlock& points, FaceBounds bounds,
                                            PlaceBlock& __restrict places) const {
  // Each loop is a short chain of operations, so that the processor can overlap its rounds.
  PerPoint<float> radii;
  for (std::size_t i = 0; i < kBlock; ++i) radii[i] = radius_of(points.x[i], points.y[i]);
  const Marks within = marks_where([&](std::size_t i) {
    const ToothPlace place = place_in_section(points.z[i], radii[i]);
    const bool is_within = bounds.hold(place.u, place.v);
    places.u[i] = chosen(is_within, place.u, 0);
    places.v[i] = chosen(is_within, place.v, 0);
    return is_within;
  });
  if (within == 0) return 0;
  PerPoint<float> tangents;
  for (std::size_t i = 0; i < kBlock; ++i) tangents[i] = tangent_from_diagonal(points.x[i], points.y[i]);
  for (std::size_t i = 0; i < kBlock; ++i)
    places.angle[i] = quick_angle(tangents[i], points.x[i], points.y[i]);
  return within;
}

Vec3 FlankMap::normal(const Vec3& point, const ToothPlace& place, Side side) const {
  const auto index = [](float share, int count) {
    return static_cast<int>((share + 1) * static_cast<float>(count - 1) + 1) / 2;
  };
  const Vec2 outward = point.head<2>().normalized();
  const int node = index(place.v, kRows) * kExactColumns + index(place.u, kExactColumns);
  return turned(normals_[side][node].cast<double>(), outward.x(), outward.y());
}

std::pair<int, double> FlankMap::across_tooth(ToothPlace place) const {
  place.u = std::clamp(place.u, -kUsedU, kUsedU);
  place.v = std::clamp(place.v, -0.999F, 0.999F);
  const Entry entry = entry_at(place);
  if (std::isnan(entry[0] + entry[1] + place.angle)) return {0, NAN};
  const int tooth_above = facing_.concave < 0 ? 0 : 1;
  const double width = pitch_ - (entry[tooth_above] - entry[1 - tooth_above]);
  const double pitches = (place.angle - entry[tooth_above]) * per_pitch_;
  const double whole = std::floor(pitches);
  return {within_turn(static_cast<float>(whole + 1), static_cast<float>(teeth())),
          (pitches - whole) * pitch_ / width};
}

}  // namespace cradle
