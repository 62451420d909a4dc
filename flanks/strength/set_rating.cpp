#include "flanks/strength/set_rating.h"

#include <algorithm>
#include <span>

#include "flanks/surface/tooth_profile.h"

namespace cradle {
namespace {

constexpr ProfileSteps kRootFormSteps{.flank = 24, .fillet = 48, .top_land = 1, .root_land = 1};

/// A tooth's profile in its normal plane. x runs across the tooth in the direction of growing angle, and y
/// toward the tip.
std::vector<Vec2> normal_profile(const CutMember& member) {
  const ToothFace& face = member.face;
  const Section pitch = face.pitch_point();
  const Section along = face.along_pitch_cone();
  const FlankPoint& flank = member.flanks.concave.middle();
  const Vec3 normal = turned(flank.normal, -flank.angle);
  // The hand decides which way the spiral leans, and the flank shows it.
  const double lean = member.facing(Side::concave) * (normal.x() * along.r + normal.z() * along.z);
  const double spiral = std::copysign(in_radians(member.blank.spiral_angle), -lean);
  const double middle = member.pitch() / 2;
  const Vec3 origin = turned({pitch.r, 0, pitch.z}, middle);
  const Vec3 up = turned({along.z, 0, -along.r}, middle);
  const Vec3 lengthwise = turned({along.r * cos(spiral), sin(spiral), along.z * cos(spiral)}, middle);
  const Vec3 across = turned({-along.r * sin(spiral), cos(spiral), -along.z * sin(spiral)}, middle);

  constexpr double kStep = 0.25;
  const auto before = tooth_profile(member, face.pitch_point_u() - kStep, kRootFormSteps);
  const auto here = tooth_profile(member, face.pitch_point_u(), kRootFormSteps);
  const auto after = tooth_profile(member, face.pitch_point_u() + kStep, kRootFormSteps);
  std::vector<Vec2> profile;
  for (std::size_t i = 0; i < here.size(); ++i) {
    const Vec3 slope = (after[i].position() - before[i].position()) / 2;
    const Vec3 bend = (after[i].position() + before[i].position()) / 2 - here[i].position();
    Vec3 point = here[i].position() - origin;
    double step = 0;
    for (int count = 0; count < 5; ++count) {
      step -= point.dot(lengthwise) / slope.dot(lengthwise);
      point = here[i].position() - origin + step * (slope + step * bend);
    }
    profile.emplace_back(point.dot(across), point.dot(up));
  }
  return profile;
}

struct CriticalPoint {
  Vec2 place;
  double radius = 0;
};

/// Finds where the fillet's tangent leans 30°, and its radius there. `fillet` runs from the root up.
CriticalPoint at_thirty_degrees(std::span<const Vec2> fillet) {
  const auto lean_after = [&](std::size_t i) {
    const Vec2 step = fillet[i + 1] - fillet[i];
    return std::atan2(std::abs(step.x()), step.y());
  };
  std::size_t i = 1;
  while (i + 2 < fillet.size() && lean_after(i) > kPi / 6) ++i;
  const double turn = lean_after(i - 1) - lean_after(i);
  const Vec2 chord = (fillet[i + 1] - fillet[i - 1]) / 2;
  const double share = std::clamp((lean_after(i - 1) - kPi / 6) / turn - 0.5, -1.0, 1.0);
  return {fillet[i] + share * chord, chord.norm() / turn};
}

}  // namespace

RootForm cut_root_form(const CutMember& member, Side loaded) {
  const std::vector<Vec2> profile = normal_profile(member);
  const auto half = static_cast<std::ptrdiff_t>(profile.size() / 2);
  std::vector<Vec2> wall(profile.begin(), profile.begin() + half);
  std::vector<Vec2> other(profile.rbegin(), profile.rbegin() + half);
  if (member.facing(loaded) > 0) std::swap(wall, other);
  const CriticalPoint near = at_thirty_degrees(std::span(wall).first(kRootFormSteps.fillet + 1));
  const CriticalPoint far = at_thirty_degrees(std::span(other).first(kRootFormSteps.fillet + 1));

  const Vec2 middle = (near.place + far.place) / 2;
  const Vec2 tangent = 3 * wall.back() - 4 * wall.end()[-2] + wall.end()[-3];
  const double load_angle = std::atan2(std::abs(tangent.x()), tangent.y());
  const Vec2 tip = wall.back() - middle;
  // The standard's factors are for a tooth that one rack generates, so the two fillets share what the roll
  // adds to their edge radii.
  const auto edge_radius = [&](Side side) { return member.flanks[side].cut().blade.edge_radius; };
  const Length widening =
      mm(near.radius + far.radius) - edge_radius(Side::concave) - edge_radius(Side::convex);
  return {.chord = mm(std::abs(near.place.x() - far.place.x())),
          .fillet_radius = std::max(Length(edge_radius(loaded) + widening / 2.0), mm(near.radius / 2)),
          .bending_arm = mm(tip.y() - std::abs(tip.x()) * tan(load_angle)),
          .load_angle = radians(load_angle)};
}

Rating rate_set(const GearSet& set, Side pinion_side, const Duty& duty) {
  const Flank& gear_flank = set.gear.flanks[opposite(pinion_side)];
  Blank blank = set.blank;
  for (const Side side : kSides) {
    const auto point = set.gear.flanks[opposite(side)].at(set.gear.face.pitch_point());
    const Angle designed = pressure_angle(set.blank, side);
    const Angle cut = point ? flank_angles(*point, set.gear.face, blank.gear.hand).pressure : designed;
    (side == Side::concave ? blank.design.drive_pressure_angle : blank.design.coast_pressure_angle) =
        std::abs(in_degrees(cut - designed)) > 2 ? cut : designed;
  }
  blank.design.pressure_angle = mean_pressure_angle(blank.design);
  blank.pinion.thickness = set.pinion.real_thickness();
  blank.gear.thickness = set.gear.real_thickness();
  const RatedMesh mesh = rated_mesh(
      blank, pinion_side,
      {set.pinion.flanks[pinion_side].cut().blade.edge_radius, gear_flank.cut().blade.edge_radius});
  return rate_mesh(mesh, duty,
                   {cut_root_form(set.pinion, pinion_side), cut_root_form(set.gear, opposite(pinion_side))});
}

}  // namespace cradle
