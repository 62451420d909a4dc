#pragma once

#include "core/vector.h"
#include "machines/cut.h"

namespace cradle {

/// A cut's settings as points and directions in the machine's frame, before any roll.
struct CradleFrame {
  explicit CradleFrame(const BasicSettings& settings);

  Vec3 cutter_centre;
  /// A right-handed set, with the axis toward the work.
  Vec3 cutter_x, cutter_y, cutter_axis;
  Vec3 crossing_point;
  /// The part frame before the work turns. work_x points at the cradle.
  Vec3 work_x, work_y, work_axis;
  double ratio_of_roll;

  /// Conversions for directions; a point also takes the crossing point.
  [[nodiscard]] Vec3 machine_from_work(const Vec3& direction) const {
    return direction.x() * work_x + direction.y() * work_y + direction.z() * work_axis;
  }
  [[nodiscard]] Vec3 work_from_machine(const Vec3& direction) const {
    return {direction.dot(work_x), direction.dot(work_y), direction.dot(work_axis)};
  }

  /// The cutter's velocity past the work at `point`, for unit speed of the cradle.
  [[nodiscard]] Vec3 relative_velocity(const Vec3& point) const {
    return about_z(point) - ratio_of_roll * work_axis.cross(point - crossing_point);
  }
};

/// Sets radial, cradle angle, tilt and swivel so that the cutter has this centre (z is ignored) and axis.
void place_cutter(BasicSettings& settings, const Vec3& centre, const Vec3& axis);

}  // namespace cradle
