#pragma once

// The setting summary: the sheet that a set of gears is cut from.

#include "jobs/job.h"
#include "settings/summary.h"
#include "summaries/render/report.h"
#include "summaries/sheets/job_report.h"

namespace cradle {

/// The sheet has a page each for the gear, the pinion, the proportional changes and the verification. If the
/// verification failed, every page says so and there are no proportional changes.
Report summary_sheet(const Job& job, const Summary& summary);

}  // namespace cradle
