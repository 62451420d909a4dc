#pragma once

// Finds which of the shop's machines can cut a job.

#include "shop/opening/open_job.h"
#include "summaries/sheets/machine_reports.h"

namespace cradle {

/// Tries each member of the job on each of the shop's machines or, if none is stored, on the built-in ones. A
/// job that holds settings is moved there, and another is calculated afresh.
std::vector<MachineVerdict> which_machines(Shop& shop, const OpenJob& open);

}  // namespace cradle
