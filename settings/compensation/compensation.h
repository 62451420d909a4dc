#pragma once

// The one calculation from a job's records to its printed dials. It has three steps.
//
// 1. What the machine added is the observed flank, less what the dials as read cut on the machine as it is
//    described.
// 2. The expected error is what the machine added, if the job has an observation on that machine. Otherwise
//    it is the machine's standing error.
// 3. The printed dials are those that cut the target, with its thickness and depth, given that error.
//
// Every summary passes through here, so no task has a correction to carry.

#include "settings/compensation/compensated_dials.h"
#include "settings/summary.h"

namespace cradle {

/// Gives each finishing sheet its printed dials. The summary has the design's set-ups and the targets.
///
/// A set-up's compensation is fitted again only when something that it follows from has changed. A stored
/// revision's is never fitted again. What the job's file had in force and no longer holds is entered in the
/// summary's `set_aside`.
void compensate(Summary& summary, const Request& request);

/// The sheet with a new observation in force and with the dials that `compensate_for_observation` gave for
/// it, so that `compensate` need not fit them a second time.
SetupSheet with_observation(const Summary& summary, SetupSheet sheet, const Request& request,
                            const Observation& observation, const CompensatedDials& fitted);

}  // namespace cradle
