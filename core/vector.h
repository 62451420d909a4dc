#pragma once

// Points and vectors, in plain millimetres.

#include <Eigen/Core>
#include <Eigen/Geometry>
#include <cmath>

/// Compiles a function both with and without AVX2, and picks one as the program starts. Both do the same
/// operations in the same order, so every processor gives the same result.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define CRADLE_VECTORISED [[gnu::target_clones("avx2", "default"), gnu::flatten]]
#else
#define CRADLE_VECTORISED
#endif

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
