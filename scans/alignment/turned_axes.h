#pragma once

// Finds the axis of a scanned part from its surface normals alone, with no model of the part.

#include <vector>

#include "core/vector.h"

namespace cradle {

struct SurfacePoint {
  Vec3 point;
  /// The normal may point into the metal or out of it.
  Vec3 normal;
};

/// Normals at some points of a scan, with the origin at their mean.
struct SurfaceSample {
  std::vector<SurfacePoint> points;
  /// The mean of the points, in the scan's frame.
  Vec3 mean = Vec3::Zero();
  /// The usual distance to the furthest neighbour that gave a normal.
  double reach = 0;
};

/// Estimates the normals at the first `most` points of a shuffled sample, by principal component analysis of
/// their nearest neighbours. Strays and points on edges are left out.
SurfaceSample surface_normals(const std::vector<Vec3>& sample, std::size_t most);

struct AxisLine {
  Vec3 point;
  Vec3 direction;
  double votes = 0;

  /// The component of a normal round this axis. It is zero on a surface that was turned about the axis.
  [[nodiscard]] double tangential(const SurfacePoint& surface) const {
    const Vec3 round = direction.cross(surface.point - point);
    return surface.normal.dot(round) / (round.norm() + 1e-9);
  }
};

/// The few axes that the scan's turned surfaces suggest, likeliest first.
///
/// On a turned surface, top lands included, every normal meets the axis, so the axes are found by RANSAC: a
/// few normals at random propose an axis, and the rest vote on it.
std::vector<AxisLine> turned_axes(const std::vector<SurfacePoint>& surface);

}  // namespace cradle
