#include "tests/support/thinning.h"

#include <algorithm>

#include "scans/random.h"

namespace cradle {
namespace {

class Thinner {
 public:
  explicit Thinner(Mesh& mesh)
      : mesh_(mesh), about_(mesh.vertices.size()), planes_(mesh.vertices.size(), Eigen::Matrix4d::Zero()) {
    for (std::uint32_t facet = 0; facet < mesh.triangles.size(); ++facet) {
      const Vec3 normal = area_of(mesh.triangles[facet]).normalized();
      const Eigen::Vector4d plane(normal.x(), normal.y(), normal.z(),
                                  -normal.dot(mesh.vertices[mesh.triangles[facet][0]]));
      for (const std::uint32_t corner : mesh.triangles[facet]) {
        about_[corner].push_back(facet);
        planes_[corner] += plane * plane.transpose();
      }
    }
  }

  /// Moves the vertex onto the neighbour that lies nearest the planes that it stands for.
  void try_to_drop(std::uint32_t vertex, double tolerance) {
    std::erase_if(about_[vertex], [&](std::uint32_t facet) { return is_gone(mesh_.triangles[facet]); });
    double least = square(tolerance) * planes_[vertex].topLeftCorner<3, 3>().trace();
    std::uint32_t best = vertex;
    for (const std::uint32_t facet : about_[vertex]) {
      for (const std::uint32_t other : mesh_.triangles[facet]) {
        const Eigen::Vector4d at = mesh_.vertices[other].homogeneous();
        const double cost = at.dot(planes_[vertex] * at);
        if (other == vertex || cost >= least || folds(vertex, other)) continue;
        least = cost;
        best = other;
      }
    }
    if (best == vertex) return;
    for (const std::uint32_t facet : about_[vertex]) {
      std::ranges::replace(mesh_.triangles[facet], vertex, best);
      if (!is_gone(mesh_.triangles[facet])) about_[best].push_back(facet);
    }
    about_[vertex].clear();
    planes_[best] += planes_[vertex];
  }

  static bool is_gone(const std::array<std::uint32_t, 3>& corners) {
    return corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0];
  }

 private:
  [[nodiscard]] Vec3 area_of(const std::array<std::uint32_t, 3>& corners) const {
    const std::vector<Vec3>& at = mesh_.vertices;
    return (at[corners[1]] - at[corners[0]]).cross(at[corners[2]] - at[corners[0]]);
  }

  [[nodiscard]] bool folds(std::uint32_t vertex, std::uint32_t onto) const {
    return std::ranges::any_of(about_[vertex], [&](std::uint32_t facet) {
      std::array<std::uint32_t, 3> moved = mesh_.triangles[facet];
      std::ranges::replace(moved, vertex, onto);
      return !is_gone(moved) &&
             area_of(moved).normalized().dot(area_of(mesh_.triangles[facet]).normalized()) < 0.9;
    });
  }

  Mesh& mesh_;
  std::vector<std::vector<std::uint32_t>> about_;
  std::vector<Eigen::Matrix4d> planes_;
};

}  // namespace

Mesh thinned(Mesh mesh, double tolerance) {
  // The vertices are rounded as a file holds them. On a flat face the last bits of a double would decide
  // which vertices stay.
  for (Vec3& vertex : mesh.vertices) vertex = (vertex * 1e5).array().round() / 1e5;
  Thinner thinner(mesh);
  Random random(1);
  for (const double share : {0.01, 0.01, 0.2, 0.5, 1.0, 1.0, 1.0}) {
    for (std::size_t tried = 0; tried < mesh.vertices.size(); ++tried)
      thinner.try_to_drop(static_cast<std::uint32_t>(random.below(mesh.vertices.size())), share * tolerance);
  }
  for (std::uint32_t vertex = 0; vertex < mesh.vertices.size(); ++vertex)
    thinner.try_to_drop(vertex, tolerance);
  std::erase_if(mesh.triangles, Thinner::is_gone);
  return mesh;
}

}  // namespace cradle
