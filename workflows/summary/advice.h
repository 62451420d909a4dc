#pragma once

// Advice for a job that fails its verification or is refused. It names only changes that were tried on this
// job, and that either verify or mend the check that they stand under.

#include "core/error.h"
#include "jobs/job.h"
#include "settings/summary.h"

namespace cradle {

/// Adds a note to the summary's failed checks that names the changes which mend them, and gives each check
/// the keys of those changes.
void add_advice(const Job& job, Summary& failed);

/// Returns the refusal of the job's summary, with a note that names the changes with which it verifies.
InputError with_advice(const Job& job, const Machines& machines, const InputError& refusal);

}  // namespace cradle
