#include "scans/simulation/scanner_effects.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace cradle {
namespace {

std::vector<Vec3> vertex_normals(const Mesh& mesh) {
  std::vector<Vec3> normals(mesh.vertices.size(), Vec3::Zero());
  for (const auto& corners : mesh.triangles) {
    const Vec3& first = mesh.vertices[corners[0]];
    const Vec3 normal = (mesh.vertices[corners[1]] - first).cross(mesh.vertices[corners[2]] - first);
    for (const std::uint32_t corner : corners) normals[corner] += normal;
  }
  for (Vec3& normal : normals) normal.normalize();
  return normals;
}

/// Laplacian smoothing along the normals, in as many short steps as make up a Gaussian blur of this size.
void blur_mesh(double size, const std::vector<Vec3>& normals, Mesh& mesh) {
  constexpr int kMostBlurSteps = 200;
  std::vector<Vec2> edges(mesh.vertices.size(), Vec2::Zero());  // their number, and the sum of their squares
  const auto for_each_edge = [&](const auto& visit) {
    for (const auto& corners : mesh.triangles) {
      for (int i = 0; i < 3; ++i)
        visit(corners[i], mesh.vertices[corners[(i + 1) % 3]] - mesh.vertices[corners[i]]);
    }
  };
  for_each_edge([&](std::uint32_t from, const Vec3& edge) { edges[from] += Vec2(1, edge.squaredNorm()); });
  Vec2 all = Vec2::Zero();
  for (const Vec2& own : edges) all += own;
  const int steps = std::min(kMostBlurSteps, static_cast<int>(std::ceil(5 * size * size * all[0] / all[1])));
  for (int step = 0; step < steps; ++step) {
    std::vector<double> rises(mesh.vertices.size());
    for_each_edge([&](std::uint32_t from, const Vec3& edge) { rises[from] += edge.dot(normals[from]); });
    for (std::size_t i = 0; i < rises.size(); ++i) {
      if (edges[i][1] > 0)
        mesh.vertices[i] +=
            std::min(0.5 / edges[i][0], 2 * size * size / steps / edges[i][1]) * rises[i] * normals[i];
    }
  }
}

void spray_mesh(double thickness, double module, const std::vector<Vec3>& normals, Random& random,
                Mesh& mesh) {
  std::array<Eigen::Vector4d, 4> waves;
  for (Eigen::Vector4d& wave : waves) wave << random.normal_vector() * 0.6 / module, 2 * kPi * random.share();
  for (std::size_t i = 0; i < normals.size(); ++i) {
    double share = 1;
    for (const Eigen::Vector4d& wave : waves)
      share += 0.2 * std::sin(wave.dot(mesh.vertices[i].homogeneous()));
    mesh.vertices[i] += thickness * share * normals[i];
  }
}

}  // namespace

void add_scanner_effects(const ScannerEffects& effects, const Vec3& middle, double module, Random& random,
                         Mesh& mesh) {
  if (effects.need_triangles()) {
    const std::vector<Vec3> normals = vertex_normals(mesh);
    if (effects.spray > mm(0)) spray_mesh(in_mm(effects.spray), module, normals, random, mesh);
    if (effects.smoothing > mm(0)) blur_mesh(in_mm(effects.smoothing), normals, mesh);
  }
  if (effects.view_step > mm(0)) {
    const Vec3 across = random.normal_vector();
    const Vec3 step = in_mm(effects.view_step) * random.normal_vector().normalized();
    for (Vec3& vertex : mesh.vertices) {
      if (across.dot(vertex - middle) > 0) vertex += step;
    }
  }
  if (effects.scale_error == 0) return;
  for (Vec3& vertex : mesh.vertices) vertex *= 1 + effects.scale_error;
}

}  // namespace cradle
