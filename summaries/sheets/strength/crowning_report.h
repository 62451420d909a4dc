#pragma once

#include "jobs/strength/job_crowning.h"
#include "summaries/render/report.h"

namespace cradle {

/// Before and after, and then the new pinion's settings. With failures it shows no settings.
Report crowning_report(const Job& job, const Summary& summary, const JobCrowning& crowned);

}  // namespace cradle
