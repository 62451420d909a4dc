#include "shop/jobs/studies/typed_load.h"

namespace cradle {

Job TypedLoad::put_in(Job job) const {
  // A fault in a typed value is not at the file's line.
  const auto replace = [&](auto& own, const auto& typed, const char* key) {
    if (!typed) return;
    own = typed;
    job.source.lines.erase(key);
  };
  replace(job.load.torque, torque, "load.torque");
  if (torque) job.load.coast_torque.reset();
  replace(job.load.rpm, rpm, "load.rpm");
  replace(job.crowning.offset_error, crowning.offset_error, "crowning.offset_error");
  replace(job.crowning.pinion_axial_error, crowning.pinion_axial_error, "crowning.pinion_axial_error");
  replace(job.crowning.gear_axial_error, crowning.gear_axial_error, "crowning.gear_axial_error");
  replace(job.crowning.shaft_angle_error, crowning.shaft_angle_error, "crowning.shaft_angle_error");
  replace(job.crowning.motion_error_urad, crowning.motion_error_urad, "crowning.motion_error_urad");
  return job;
}

}  // namespace cradle
