#pragma once

// Recovers a job, or fits a mate, from scans of old parts. The request's body is the gear's scan, the
// pinion's, or the gear's followed by the pinion's.

#include "service/routes.h"
#include "shop/jobs/studies/recover.h"

namespace cradle {

/// The parameters for recovering a new job or, with `of_mate`, for fitting a job's pinion to a gear.
std::vector<Parameter> old_scan_parameters(bool of_mate);

/// Each of the two functions refuses a wrong call before it reads the body, and then waits its turn among the
/// comparisons.
Proposal recovery_of_call(Call& call);
Proposal mate_of_call(Call& call, const OpenJob& open);

}  // namespace cradle
