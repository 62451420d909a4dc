#pragma once

#include "jobs/job.h"
#include "settings/summary.h"
#include "summaries/render/report.h"

namespace cradle {

inline constexpr const char* kNotVerifiedStamp = "NOT VERIFIED - DO NOT CUT";

/// A page for the gear, one for the pinion, the proportional changes and the verification. If the
/// verification failed, every page says so and there are no proportional changes.
Report summary_sheet(const Job& job, const Summary& summary);

}  // namespace cradle
