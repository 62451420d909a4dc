#pragma once

#include <string>
#include <vector>

#include "flanks/strength/loaded_contact.h"
#include "summaries/render/figure.h"

namespace cradle {

/// Bands of pressure, in megapascals, that are round numbers in a job's units.
struct PressureScale {
  PressureScale(double greatest, Units job_units);

  Units units;
  double step = 0;
  int bands = 0;
};

/// The greatest pressure that each place of the gear's flank meets. Crosses mark where an edge bears.
Figure pressure_plot(std::string caption, const LoadedCycle& cycle, const PressureScale& scale,
                     double height);

Figure pressure_key(const PressureScale& scale);

/// The gear's motion about its mean through two pitches, heavier for more torque.
Figure loaded_motion_plot(Side pinion_side, const std::vector<LoadedCycle>& cycles, int pinion_teeth,
                          double height);

/// The share of the torque on one tooth and its neighbours.
Figure sharing_plot(Side pinion_side, const LoadedCycle& cycle, int pinion_teeth, double height);

}  // namespace cradle
