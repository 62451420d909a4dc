#pragma once

#include "summaries/render/report.h"
#include "workflows/inspection/job_correction.h"

namespace cradle {

/// Lays out the correction from a measured part: the dials to move, what the next part should show, and what
/// no dial can mend. `job` is as it was before. Settings that failed their verification are not shown.
Report correction_report(const Job& job, const Inspection& inspection, const JobCorrection& correction);

}  // namespace cradle
