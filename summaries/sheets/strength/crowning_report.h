#pragma once

#include "summaries/render/report.h"
#include "workflows/strength/job_crowning.h"

namespace cradle {

/// Compares the pinion's crowning before and after, and then gives its new settings. A crowning that failed
/// has no settings.
Report crowning_report(const Job& job, const Summary& summary, const JobCrowning& crowned);

}  // namespace cradle
