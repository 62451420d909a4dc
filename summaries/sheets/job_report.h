#pragma once

#include "jobs/job.h"
#include "settings/summary.h"
#include "summaries/render/report.h"

namespace cradle {

/// A report with no pages yet, headed by the job's identity.
Report report_on(const Job& job);

/// For a report that shows what a job's own settings cut, good or bad.
void stamp_if_unverified(Report& report, const Summary& summary);

}  // namespace cradle
