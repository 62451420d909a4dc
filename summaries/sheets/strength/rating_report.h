#pragma once

#include "summaries/render/report.h"
#include "workflows/strength/job_rating.h"

namespace cradle {

/// A page for the safeties and what they rest on, and one for every factor.
Report rating_report(const Job& job, const Summary& summary, const JobRating& rated);

}  // namespace cradle
