#include "tests/support/meshes.h"

#include <algorithm>

#include "flanks/swept_blade.h"

namespace cradle {

int unpaired_edges(const Solid& solid) {
  std::vector<std::uint64_t> forward;
  std::vector<std::uint64_t> backward;
  for (const auto& triangle : solid.triangles) {
    for (std::size_t k = 0; k < 3; ++k) {
      const std::uint64_t from = triangle[k];
      const std::uint64_t to = triangle[(k + 1) % 3];
      forward.push_back(from << 32 | to);
      backward.push_back(to << 32 | from);
    }
  }
  std::ranges::sort(forward);
  std::ranges::sort(backward);
  int faults = 0;
  for (std::size_t i = 0; i < forward.size(); ++i) {
    if (forward[i] != backward[i] || (i > 0 && forward[i] == forward[i - 1])) ++faults;
  }
  return faults;
}

double enclosed_volume(const Solid& solid) {
  double volume = 0;
  for (const auto& [a, b, c] : solid.triangles)
    volume += solid.vertices[a].dot(solid.vertices[b].cross(solid.vertices[c])) / 6;
  return volume;
}

double farthest_from_cut(const CutMember& member, int profiles) {
  double farthest = 0;
  for (int i = 0; i < profiles; ++i) {
    for (const ProfilePoint& point : tooth_profile(member, 2.0 * i / (profiles - 1) - 1)) {
      if (point.surface == Surface::top_land) continue;
      for (const Side side : kSides) {
        if (point.follows[side] == 0) continue;
        const Vec3 position = turned(point.position(), member.facing(side) > 0 ? -member.pitch() : 0);
        farthest = std::max(farthest, std::abs(distance_from_cut(member.flanks[side], position).distance));
      }
    }
  }
  return farthest;
}

}  // namespace cradle
