#pragma once

#include "summaries/render/report.h"
#include "workflows/job_development.h"

namespace cradle {

/// Adds the page of proportional changes before the last page of a summary sheet, and the same to its data.
void add_proportional_changes(Report& report, const Summary& summary);

/// The new pinion settings beside the old. `job` and `summary` are from before the change. Settings that
/// failed are not shown.
Report development_sheet(const Job& job, const Summary& summary, const JobDevelopment& developed);

}  // namespace cradle
