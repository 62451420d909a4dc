#pragma once

#include "jobs/job.h"
#include "summaries/report.h"

namespace cradle {

/// A page for the gear, one for the pinion, and the verification. If that failed, every page says so.
Report summary_sheet(const Job& job, const Summary& summary);

}  // namespace cradle
