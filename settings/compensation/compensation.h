#pragma once

#include "settings/compensation/compensated_dials.h"
#include "settings/summary.h"

// The one calculation from a job's records to its printed dials:
//
//   what the machine added = the observed flank - what the dials as read cut on the machine as it is
//   described expected error         = that, where the job has an observation there; else the machine's
//   standing error printed dials          = those that cut the target, with its thickness and depth, given
//   that error
//
// Every summary passes through here, so no task has a correction to carry.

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
                            const Observation& observation, const CompensatedDials& aimed);

}  // namespace cradle
