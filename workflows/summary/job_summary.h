#pragma once

// Calculates and verifies a job's summary, with errors that point into the job's file.

#include "jobs/job.h"
#include "settings/summary.h"

namespace cradle {

/// With `Cuts::all`, a failure or a refusal also says which changes of the job were found to mend it.
Summary summarize(const Job& job, const Machines& machines, Cuts cuts = Cuts::all);

/// The blank with the method, the point width, the thicknesses and the pressure angles that its summary has.
/// Where the settings are refused it has the design's estimates.
Blank blank_as_cut(const Job& job, const Machines& machines);

}  // namespace cradle
