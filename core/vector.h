#pragma once

// Points and vectors, in plain millimetres.

#include <Eigen/Core>
#include <Eigen/Geometry>
#include <cmath>

namespace cradle {

using Vec2 = Eigen::Vector2d;
using Vec3 = Eigen::Vector3d;

/// `vector` turned about +z by the angle with this cosine and sine.
inline Vec3 turned(const Vec3& vector, double cosine, double sine) {
  return {cosine * vector.x() - sine * vector.y(), sine * vector.x() + cosine * vector.y(), vector.z()};
}

inline Vec3 turned(const Vec3& vector, double angle) {
  return turned(vector, std::cos(angle), std::sin(angle));
}

/// The velocity of `point` as it turns about +z at unit speed.
inline Vec3 about_z(const Vec3& point) { return {-point.y(), point.x(), 0}; }

}  // namespace cradle
