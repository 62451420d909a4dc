#pragma once

#include "summaries/render/report.h"
#include "workflows/strength/job_crowning.h"

namespace cradle {

/// Before and after, and then the new pinion's settings. With failures it shows no settings.
Report crowning_report(const Job& job, const Summary& summary, const JobCrowning& crowned);

}  // namespace cradle
