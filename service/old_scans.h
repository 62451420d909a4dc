#pragma once

#include "service/routes.h"
#include "shop/jobs/studies/recover.h"

namespace cradle {

// Old parts' scans come as a request's body: the gear's, the pinion's, or the gear's and then the pinion's.

/// Those of a call for a new job, or `of_mate` for a job's pinion.
std::vector<Parameter> old_scan_parameters(bool of_mate);

/// Both refuse a wrong call before they read its body, and wait their turn among the comparisons.
Proposal recovery_of_call(Call& call);
Proposal mate_of_call(Call& call, const OpenJob& open);

}  // namespace cradle
