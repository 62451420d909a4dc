#pragma once

// The heading and the stamp that the sheets of a job share.

#include "jobs/job.h"
#include "settings/summary.h"
#include "summaries/render/report.h"

namespace cradle {

inline constexpr const char* kNotVerifiedStamp = "NOT VERIFIED - DO NOT CUT";

/// Starts a report with no pages, headed by the job's identity.
Report report_on(const Job& job);

/// Stamps a report that shows what a job's settings cut, if those settings failed their verification.
void stamp_if_unverified(Report& report, const Summary& summary);

}  // namespace cradle
