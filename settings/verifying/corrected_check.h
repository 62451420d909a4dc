#pragma once

// Verifies printed dials that a correction or a target has moved from the design's.

#include <optional>
#include <string>
#include <vector>

#include "settings/correcting/faulty_machine.h"

namespace cradle {

/// Checks one set-up's printed dials, where they are not the design's. They are read back from their text and
/// regenerated. The flank is checked on the machine as the job's record shows it; with no record it can only
/// be held near the design's. The depth, the slot and the roll are checked on the dials themselves.
std::vector<Check> check_corrected(const Summary& summary, const SetupSheet& sheet,
                                   std::vector<Warning>& warnings);

}  // namespace cradle
