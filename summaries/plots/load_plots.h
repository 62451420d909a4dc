#pragma once

// The figures of tooth contact under load.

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

/// Maps the greatest pressure that each place of the gear's flank meets. Crosses mark where an edge bears.
Figure pressure_plot(std::string caption, const LoadedCycle& cycle, const PressureScale& scale,
                     double height);

Figure pressure_key(const PressureScale& scale);

/// Draws the gear's motion about its mean through two pitches, with a heavier line for more torque.
Figure loaded_motion_plot(Side pinion_side, const std::vector<LoadedCycle>& cycles, int pinion_teeth,
                          double height);

/// Draws the share of the torque on one tooth and its neighbours.
Figure sharing_plot(Side pinion_side, const LoadedCycle& cycle, int pinion_teeth, double height);

}  // namespace cradle
