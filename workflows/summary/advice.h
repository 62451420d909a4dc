#pragma once

#include "core/error.h"
#include "jobs/job.h"
#include "settings/summary.h"

namespace cradle {

// Advice names only changes that were tried on this job, and that verify or mend the check that they stand
// under.

/// Adds to the failed checks of the job's summary the changes that mend them, and their keys.
void add_advice(const Job& job, Summary& failed);

/// The refusal of the job's summary, with the changes that let it verify.
InputError with_advice(const Job& job, const Machines& machines, const InputError& refusal);

}  // namespace cradle
