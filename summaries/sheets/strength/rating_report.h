#pragma once

#include "summaries/render/report.h"
#include "workflows/strength/job_rating.h"

namespace cradle {

/// Lays out a rating to ISO 10300: one page for the safeties, the load and the material, and one for every
/// factor.
Report rating_report(const Job& job, const Summary& summary, const JobRating& rated);

}  // namespace cradle
