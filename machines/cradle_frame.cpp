#include "machines/cradle_frame.h"

namespace cradle {

CradleFrame::CradleFrame(const BasicSettings& settings)
    : ratio_of_roll(settings.ratio_of_roll),
      modified_roll_2c(settings.modified_roll_2c),
      modified_roll_6d(settings.modified_roll_6d),
      helical_motion(in_mm(settings.helical_motion)) {
  const Angle cradle = settings.cradle_angle;
  const Angle lean = cradle - settings.swivel;
  cutter_centre = in_mm(settings.radial) * Vec3(cos(cradle), -sin(cradle), 0);
  cutter_axis = {sin(settings.tilt) * sin(lean), sin(settings.tilt) * cos(lean), cos(settings.tilt)};
  cutter_y = cutter_axis.cross(Vec3::UnitX()).normalized();
  cutter_x = cutter_y.cross(cutter_axis);

  work_axis = {cos(settings.machine_root_angle), 0, sin(settings.machine_root_angle)};
  work_y = Vec3::UnitY();
  work_x = work_y.cross(work_axis);
  crossing_point = Vec3(0, -in_mm(settings.blank_offset), in_mm(settings.sliding_base)) +
                   in_mm(settings.machine_center_to_back) * work_axis;
}

BasicSettings rolled_on(BasicSettings settings, double roll) {
  const CradleFrame frame(settings);
  if (frame.ratio_of_roll == 0) return settings;
  settings.cradle_angle -= radians(roll);
  settings.sliding_base += roll * settings.helical_motion;
  settings.ratio_of_roll = frame.work_rate(roll);
  settings.modified_roll_2c = -frame.work_acceleration(roll) / settings.ratio_of_roll + 0.0;
  settings.modified_roll_6d *= frame.ratio_of_roll / settings.ratio_of_roll;
  return settings;
}

void place_cutter(BasicSettings& settings, const Vec3& centre, const Vec3& axis) {
  settings.radial = mm(centre.head<2>().norm());
  settings.cradle_angle = radians(std::atan2(-centre.y(), centre.x()));
  settings.tilt = radians(std::atan2(axis.head<2>().norm(), axis.z()));
  settings.swivel = settings.cradle_angle - radians(std::atan2(axis.x(), axis.y()));
}

}  // namespace cradle
