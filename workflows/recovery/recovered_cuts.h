#pragma once

// Finds the cutters and machine settings that copy an old part, or that cut a gear for an old pinion.

#include "workflows/recovery/recovery.h"

namespace cradle {

/// Returns the design's blank, with more clearance if the pinion needs it. A scanned gear does not show the
/// clearance, but the pinion's top lands and slots depend on it. If the design leaves next to nothing of
/// either, the old pinion must have had another clearance.
Blank with_room_on_pinion(Design design, const OldPart& gear, Units units);

/// Fills in the job's held set-ups for what is copied, and for a gear that is fitted to a scanned pinion.
/// `blank` has the job's cones.
void find_recovered_cuts(Recovery& recovery, const Blank& blank, const Machines& machines);

}  // namespace cradle
