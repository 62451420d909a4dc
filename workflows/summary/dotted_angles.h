#pragma once

// Finds angles that were typed with a dot between degrees and minutes, and so were read as decimals.

#include <string>
#include <vector>

#include "core/diagnostic.h"
#include "jobs/job.h"
#include "settings/summary.h"

namespace cradle {

/// Warnings for held angles that were typed like 125.55 and read as decimals, where 125°55' looks to be
/// meant. `as_read` is the job's summary, or null if its settings were refused. Nothing is calculated unless
/// the job has such an angle and meshes badly.
Diagnostics dotted_angle_warnings(const Job& job, const Machines& machines, const Summary* as_read);

/// Returns "125D 55M" for "125.55", and adds seconds for "125.5530". Returns an empty string if the decimals
/// cannot be minutes.
std::string as_degrees_and_minutes(const std::string& typed, bool may_have_lost_a_zero);

}  // namespace cradle
