#pragma once

#include <optional>
#include <vector>

#include "scans/alignment/flank_readings.h"

namespace cradle {

/// For each cell whose strays are too many to be specks, and so are a nick, a chip or a burr: the mean
/// residual of all its points, in millimetres.
std::vector<std::optional<double>> damaged_cells(const FlankReadings& readings);

}  // namespace cradle
