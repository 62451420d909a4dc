#pragma once

// Inspections of any number of jobs, as a list or as a file for quality software.

#include <string>

#include "records/queries.h"
#include "summaries/render/report.h"

namespace cradle {

/// Lists one page of inspections. The CSV has a row for each, with every characteristic and its limits in
/// micrometres.
Report inspections_report(const InspectionQuery& query, const FoundInspections& found);

/// Writes the inspections as a Q-DAS transfer file, in millimetres and oldest first. Inspections that differ
/// in their job, revision, member, stage, machine or limits go under separate parts of the file. A warning is
/// added for each text that is cut to fit the format.
std::string dfq_text(const FoundInspections& found, Diagnostics& warnings);

}  // namespace cradle
