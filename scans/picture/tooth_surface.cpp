#include "scans/picture/tooth_surface.h"

#include <algorithm>

#include "scans/parallel.h"

namespace cradle {
namespace {

constexpr int kTabledProfiles = 81;
/// Every step count is a multiple of this, so that the first search tries each corner.
constexpr int kSearchStride = 4;
constexpr ProfileSteps kTabledSteps{.flank = 32, .fillet = 16, .top_land = 4, .root_land = 4};
constexpr std::array kStretchSteps{kTabledSteps.fillet, kTabledSteps.flank,  kTabledSteps.top_land,
                                   kTabledSteps.flank,  kTabledSteps.fillet, kTabledSteps.root_land};
constexpr int kProfileNodes =
    2 * (kTabledSteps.fillet + kTabledSteps.flank) + kTabledSteps.top_land + kTabledSteps.root_land;

int pitches_past(int index) { return index < 0 ? -1 : index / kProfileNodes; }

}  // namespace

ToothSurface::ToothSurface(const CutMember& member)
    : face_(member.face), teeth_(member.blank.teeth), pitch_(member.pitch()) {
  std::vector<std::vector<ProfilePoint>> profiles(kTabledProfiles);
  in_parallel(profiles.size(), [&](std::size_t column) {
    std::vector<ProfilePoint>& profile = profiles[column];
    profile = tooth_profile(member, 2.0 * column / (kTabledProfiles - 1) - 1, kTabledSteps);
    profile.push_back(profile.front());
    profile.back().angle += pitch_;
  });
  for (int stretch = 0, first = 0; stretch < kStretches; first += kStretchSteps[stretch++])
    surfaces_[stretch] = profiles.front()[first + 1].surface;

  const Section along = face_.along_pitch_cone();
  for (int column = 0; column < kTabledProfiles; ++column) {
    const auto& toeward = profiles[std::max(column - 1, 0)];
    const auto& heelward = profiles[std::min(column + 1, kTabledProfiles - 1)];
    for (int index = 0; index < kProfileNodes; ++index) {
      const ProfilePoint& point = profiles[column][index];
      const Vec3 chord = profiles[column][index + 1].position() - point.position();
      const Vec3 normal = chord.cross(heelward[index].position() - toeward[index].position()).normalized();
      const double lengthwise = normal.dot(turned(Vec3(along.r, 0, along.z), point.angle));
      nodes_.push_back({.angle = point.angle,
                        .height = face_.height_of(point.section),
                        .squareness = std::sqrt(std::max(0.0, 1 - lengthwise * lengthwise))});
    }
  }
}

ToothSurface::Node ToothSurface::node_at(int column, double past_column, int index) const {
  const int pitches = pitches_past(index);
  const Node& first = nodes_[column * kProfileNodes + index - pitches * kProfileNodes];
  const Node& second = (&first)[kProfileNodes];
  return {.angle = first.angle + past_column * (second.angle - first.angle) + pitches * pitch_,
          .height = first.height + past_column * (second.height - first.height),
          .squareness = first.squareness};
}

std::optional<SurfacePlace> ToothSurface::locate(const Vec3& point, double reach) const {
  const Section section = section_of(point);
  const double u = face_.u_of(section);
  const double height = face_.height_of(section);
  if (!(std::abs(u) < 1.001 && height > face_.root_height(u) - 2 * reach &&
        height < face_.tip_height(u) + reach))
    return std::nullopt;
  const double along = (u + 1) / 2 * (kTabledProfiles - 1);
  const int column = std::clamp(static_cast<int>(along), 0, kTabledProfiles - 2);
  const double angle = std::atan2(point.y(), point.x());

  int nearest = 0;
  double slot = 0;
  double least = HUGE_VAL;
  for (int index = 0; index < kProfileNodes; index += kSearchStride) {
    const Node& node = nodes_[column * kProfileNodes + index];
    const double pitches = std::floor((angle - node.angle) / pitch_ + 0.5);
    const double apart =
        Vec2((angle - node.angle - pitches * pitch_) * section.r, height - node.height).squaredNorm();
    if (apart < least) std::tie(least, nearest, slot) = std::tuple(apart, index, pitches);
  }

  // A node's offset from the point, within the cone through the point.
  const auto spot = [&](const Node& node) {
    return Vec2((node.angle + slot * pitch_ - angle) * section.r, node.height - height);
  };
  SurfacePlace place{.u = u};
  int chord = 0;
  least = HUGE_VAL;
  Node from = node_at(column, along - column, nearest - kSearchStride - 1);
  for (int index = nearest - kSearchStride - 1; index <= nearest + kSearchStride; ++index) {
    const Node to = node_at(column, along - column, index + 1);
    const Vec2 step = spot(to) - spot(from);
    const double share = std::clamp(-spot(from).dot(step) / step.squaredNorm(), 0.0, 1.0);
    const Vec2 foot = spot(from) + share * step;
    if (foot.squaredNorm() < least) {
      const Vec2 outward = from.squareness * Vec2(-step.y(), step.x()).normalized();
      least = foot.squaredNorm();
      chord = index;
      place.across = share;
      place.distance = -foot.dot(outward);
      place.lever = std::abs(outward.x()) * section.r;
    }
    from = to;
  }
  if (!(least < reach * reach)) return std::nullopt;

  place.tooth = ((static_cast<int>(slot) + pitches_past(chord) + 1) % teeth_ + teeth_) % teeth_;
  for (chord -= pitches_past(chord) * kProfileNodes; chord >= kStretchSteps[place.stretch]; ++place.stretch)
    chord -= kStretchSteps[place.stretch];
  place.across = (chord + place.across) / kStretchSteps[place.stretch];
  return place;
}

}  // namespace cradle
