#pragma once

#include "workflows/recovery/recovery.h"

namespace cradle {

/// A gear does not show its clearance. More of it blunts the pinion's teeth and narrows its slots, so where
/// the design's leaves next to nothing of either, the old pinion had another, and this is the blank with
/// that.
Blank with_room_on_pinion(Design design, const OldPart& gear, Units units);

/// Fills in the job's held set-ups for what is copied, and for a gear that is fitted to a scanned pinion.
/// `blank` has the job's cones.
void find_recovered_cuts(Recovery& recovery, const Blank& blank, const Machines& machines);

}  // namespace cradle
