#pragma once

#include <vector>

#include "cli/job_source.h"
#include "db/inspections.h"
#include "jobs/job_correction.h"

namespace cradle {

/// SCAN, --member, and how to read, align and judge the scan.
std::vector<Option> inspection_options();

/// The scan, or the table of deviations in its place. Throws InputError for neither or both.
std::string measurement_path(const Arguments& arguments);

/// The scan against the job, with progress shown. Writes the file of points if it was asked for.
Inspection inspect_as_asked(const Arguments& arguments, const LoadedJob& loaded);

/// Both sheets and the corrected job, as a stored job's history keeps them.
Findings findings_of(const Job& job, const Inspection& inspection, const JobCorrection& correction);

}  // namespace cradle
