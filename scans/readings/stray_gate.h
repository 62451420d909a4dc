#pragma once

// The first pass over a scan. It learns from a sample where each flank lies and how far its points scatter,
// so that the pass over every point can tell strays as it meets them.

#include <vector>

#include "scans/readings/flank_readings.h"

namespace cradle {

/// A gate tells a flank's points from strays. It follows the smooth form, and in each cell the level of the
/// sample there, so that a real dent or ridge is kept. Its lengths are in millimetres.
struct StrayGate {
  /// The level of each of FlankReadings' cells above the smooth form.
  std::vector<float> levels;
  /// A point that is further than this from its cell's level is a stray.
  float width = 0;
  /// The lever at the grid's centre.
  float lever = 0;
  /// The mean reading at the grid's centre.
  float centre = 0;
  /// A point that is further than this from the smooth form is an outlier of the whole surface.
  float outlier_width = 0;
};

/// Learns a flank's gate from `all` of its shuffled samples. It also makes `readings` ready for the points:
/// it fills in the first form, the scatter, the edge breaks and any second skin, and sizes the sums.
StrayGate learn_flank(const FlankMap& map, Side side, const std::vector<FormSample>& all,
                      const ReadingRules& rules, FlankReadings& readings);

/// The v below which no point is read for the form. A gear with thick teeth was most likely cut shallow, and
/// its fillets then reach that much higher.
float lowest_used_v(const FlankMap& map, const BySide<std::vector<FormSample>>& samples);

}  // namespace cradle
