#pragma once

#include <string>
#include <vector>

#include "jobs/job.h"

namespace cradle {

// A correction belongs to the job on one machine. Both return what a user should be told, which is nothing if
// the job is left as it was.

/// Sets aside each correction that names another machine than these.
std::vector<std::string> set_aside_corrections(Job& job, const Machines& machines);

/// Gives each set-up that has no correction the one that was set aside for its machine. Where the flank or
/// the target has changed a little since, the correction is fitted again to what was measured.
std::vector<std::string> bring_back_corrections(Job& job, const Machines& machines);

}  // namespace cradle
