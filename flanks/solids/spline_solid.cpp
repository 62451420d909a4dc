#include "flanks/solids/spline_solid.h"

#include <algorithm>

#include "flanks/surface/tooth_profile.h"

namespace cradle {
namespace {

using Strips = std::array<SplineSolid::Strip, 6>;

Strips tooth_strips(const CutMember& member, const ProfileSteps& steps, int columns) {
  const std::array counts{steps.fillet, steps.flank,  steps.top_land,
                          steps.flank,  steps.fillet, steps.root_land};
  Strips strips;
  for (int column = 0; column <= columns; ++column) {
    std::vector<ProfilePoint> profile = tooth_profile(member, 2.0 * column / columns - 1, steps);
    profile.push_back(profile.front());
    profile.back().angle += member.pitch();
    int first = 0;
    for (std::size_t i = 0; i < strips.size(); first += counts[i++]) {
      strips[i].across = counts[i] + 1;
      for (int step = 0; step <= counts[i]; ++step) {
        strips[i].points.push_back(profile[first + step].position());
        strips[i].angles.push_back(profile[first + step].angle);
      }
    }
  }
  return strips;
}

/// Estimates the interpolation error across the strip and along it. A cubic through every second point is
/// compared with the points that it skips.
Vec2 halved_residual(const SplineSolid::Strip& strip) {
  const std::array<int, 2> counts{strip.across, static_cast<int>(strip.points.size()) / strip.across};
  const std::array<int, 2> strides{1, strip.across};
  Vec2 residual = Vec2::Zero();
  for (int index = 0; index < std::ssize(strip.points); ++index) {
    const std::array<int, 2> place{index % strip.across, index / strip.across};
    const auto neighbour = [&](int way, int steps) -> const Vec3& {
      return strip
          .points[index + (std::clamp(place[way] + steps, 0, counts[way] - 1) - place[way]) * strides[way]];
    };
    const Vec3 normal =
        (neighbour(0, 1) - neighbour(0, -1)).cross(neighbour(1, 1) - neighbour(1, -1)).normalized();
    for (const int way : {0, 1}) {
      if (place[way] % 2 == 0) continue;
      const int inward = place[way] == 1 ? 1 : place[way] == counts[way] - 2 ? -1 : 0;
      const Vec3 guess =
          inward == 0
              ? Vec3(9 * (neighbour(way, -1) + neighbour(way, 1)) - neighbour(way, -3) - neighbour(way, 3))
              : Vec3(5 * neighbour(way, -inward) + 15 * neighbour(way, inward) -
                     5 * neighbour(way, 3 * inward) + neighbour(way, 5 * inward));
      residual[way] = std::max(residual[way], std::abs((guess / 16 - strip.points[index]).dot(normal)));
    }
  }
  return residual;
}

}  // namespace

SplineSolid spline_solid(const CutMember& member, const Body& body) {
  constexpr double kFlankTolerance = 0.3 * kMicron;
  constexpr double kFilletTolerance = 2 * kMicron;
  ProfileSteps steps{.flank = 8, .fillet = 6, .top_land = 3, .root_land = 4};
  int columns = 8;
  const auto refine = [](int& count, bool needed, int most) {
    if (!needed || count >= most) return false;
    count += count / 2;
    return true;
  };
  for (bool refined = true; refined;) {
    const Strips finer = tooth_strips(member, {2 * steps.flank, 2 * steps.fillet, 1, 1}, 2 * columns);
    const Vec2 flank = halved_residual(finer[1]).cwiseMax(halved_residual(finer[3])) / kFlankTolerance;
    const Vec2 fillet = halved_residual(finer[0]).cwiseMax(halved_residual(finer[4])) / kFilletTolerance;
    refined = refine(steps.flank, flank.x() > 1, 200);
    refined = refine(steps.fillet, fillet.x() > 1, 30) || refined;
    refined = refine(columns, flank.y() > 1 || (fillet.y() > 1 && columns < 27), 90) || refined;
  }

  SplineSolid solid{
      .member = member.member, .teeth = member.blank.teeth, .strips = tooth_strips(member, steps, columns)};
  const Body whole = complete_body(member, body);
  const auto rim_at = [&](double u) {
    double root = HUGE_VAL;
    for (const ProfilePoint& point : tooth_profile(member, u, steps))
      root = std::min(root, member.face.height_of(point.section));
    return member.face.at_height(u, rim_height(member, whole, u, root));
  };
  solid.outline = body_outline(member, whole, rim_at(1), rim_at(-1));
  return solid;
}

}  // namespace cradle
