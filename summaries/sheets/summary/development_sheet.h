#pragma once

// The sheets for moving a contact pattern: the proportional changes, and a development from the tester.

#include "summaries/render/report.h"
#include "workflows/job_development.h"

namespace cradle {

/// Adds the page of proportional changes before the last page of a summary sheet, and adds the changes to the
/// sheet's JSON.
void add_proportional_changes(Report& report, const Summary& summary);

/// Shows the new pinion settings beside the old. `job` and `summary` are from before the change. Settings
/// that failed are not shown.
Report development_sheet(const Job& job, const Summary& summary, const JobDevelopment& developed);

}  // namespace cradle
