#pragma once

// The kinematics of a cradle machine: where the cutter and the work stand, and how they move during the roll.

#include "core/vector.h"
#include "machines/cut.h"

namespace cradle {

/// A cut's settings as points and directions in the machine's frame, before any roll.
struct CradleFrame {
  explicit CradleFrame(const BasicSettings& settings);

  Vec3 cutter_centre;
  /// The cutter's frame, which is right-handed and has its axis toward the work.
  Vec3 cutter_x, cutter_y, cutter_axis;
  Vec3 crossing_point;
  /// The part frame before the work turns. work_x points at the cradle.
  Vec3 work_x, work_y, work_axis;
  double ratio_of_roll, modified_roll_2c, modified_roll_6d, helical_motion;

  /// The work's turn, the first two derivatives of that turn, and the place of the crossing point, when the
  /// cradle has turned by `roll`.
  [[nodiscard]] double work_turn(double roll) const {
    return ratio_of_roll * roll * (1 - roll * (modified_roll_2c / 2 + roll * modified_roll_6d / 6));
  }
  [[nodiscard]] double work_rate(double roll) const {
    return ratio_of_roll * (1 - roll * (modified_roll_2c + roll * modified_roll_6d / 2));
  }
  [[nodiscard]] double work_acceleration(double roll) const {
    return -ratio_of_roll * (modified_roll_2c + roll * modified_roll_6d);
  }
  [[nodiscard]] Vec3 crossing_point_at(double roll) const {
    return {crossing_point.x(), crossing_point.y(), crossing_point.z() + helical_motion * roll};
  }

  /// The next two functions convert directions. To convert a point, allow for the crossing point as well.
  [[nodiscard]] Vec3 machine_from_work(const Vec3& direction) const {
    return direction.x() * work_x + direction.y() * work_y + direction.z() * work_axis;
  }
  [[nodiscard]] Vec3 work_from_machine(const Vec3& direction) const {
    return {direction.dot(work_x), direction.dot(work_y), direction.dot(work_axis)};
  }

  /// The cutter's velocity at `point` for unit speed of the cradle, relative to the work head and then
  /// relative to the work.
  [[nodiscard]] Vec3 velocity_past_head(const Vec3& point) const {
    return {-point.y(), point.x(), -helical_motion};
  }
  [[nodiscard]] Vec3 relative_velocity(const Vec3& point, double roll) const {
    return velocity_past_head(point) - work_rate(roll) * work_axis.cross(point - crossing_point_at(roll));
  }
};

/// Restates the settings from where the cradle stands after turning by `roll`. They give the same motion, and
/// cut the same flank.
BasicSettings rolled_on(BasicSettings settings, double roll);

/// Sets radial, cradle angle, tilt and swivel so that the cutter has this centre (z is ignored) and axis.
void place_cutter(BasicSettings& settings, const Vec3& centre, const Vec3& axis);

}  // namespace cradle
