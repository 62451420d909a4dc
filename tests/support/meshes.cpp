#include "tests/support/meshes.h"

#include <algorithm>
#include <unordered_map>

#include "flanks/surface/swept_blade.h"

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

int piercing_edges(const Solid& first, const Solid& second) {
  using Box = Eigen::AlignedBox3d;
  const auto box_of = [](const Solid& solid, const std::array<std::uint32_t, 3>& triangle) {
    return Box(solid.vertices[triangle[0]])
        .extend(solid.vertices[triangle[1]])
        .extend(solid.vertices[triangle[2]]);
  };
  const auto for_each_cell = [](const Box& box, const auto& visit) {
    const Eigen::Array3i least = (box.min() / 2).array().floor().cast<int>();
    const Eigen::Array3i most = (box.max() / 2).array().floor().cast<int>();
    for (int x = least.x(); x <= most.x(); ++x) {
      for (int y = least.y(); y <= most.y(); ++y) {
        for (int z = least.z(); z <= most.z(); ++z) visit((x * 4096LL + y) * 4096 + z);
      }
    }
  };
  Box whole;
  for (const Vec3& vertex : first.vertices) whole.extend(vertex);
  std::unordered_map<long long, std::vector<std::size_t>> cells;
  for (std::size_t i = 0; i < second.triangles.size(); ++i) {
    const Box box = box_of(second, second.triangles[i]);
    if (box.intersects(whole)) for_each_cell(box, [&](long long cell) { cells[cell].push_back(i); });
  }
  const auto pierces = [&](const Vec3& from, const Vec3& to, std::size_t triangle) {
    const Vec3& a = second.vertices[second.triangles[triangle][0]];
    const Vec3& b = second.vertices[second.triangles[triangle][1]];
    const Vec3& c = second.vertices[second.triangles[triangle][2]];
    const Vec3 normal = (b - a).cross(c - a);
    const auto passes_left = [&](const Vec3& p, const Vec3& q) {
      return (to - from).dot((p - from).cross(q - from)) > 0;
    };
    return normal.dot(from - a) * normal.dot(to - a) < 0 && passes_left(a, b) == passes_left(b, c) &&
           passes_left(b, c) == passes_left(c, a);
  };
  int count = 0;
  for (const auto& triangle : first.triangles) {
    for (std::size_t k = 0; k < 3; ++k) {
      if (triangle[k] > triangle[(k + 1) % 3]) continue;
      const Vec3& from = first.vertices[triangle[k]];
      const Vec3& to = first.vertices[triangle[(k + 1) % 3]];
      bool found = false;
      for_each_cell(Box(from).extend(to), [&](long long cell) {
        const auto near = cells.find(cell);
        found = found || (near != cells.end() && std::ranges::any_of(near->second, [&](std::size_t i) {
                            return pierces(from, to, i);
                          }));
      });
      count += found ? 1 : 0;
    }
  }
  return count;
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
