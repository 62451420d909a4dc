#pragma once

// The grids of the job's form. They show the cuts side by side in the order of cutting, with their lines in
// the order of the summary.

#include "jobs/files/job_keys.h"
#include "service/pages/forms/field_grid.h"

namespace cradle {

Field field_of_key(const JobKey& key);

/// The cutters and settings, as one grid for the gear and one for the pinion.
std::vector<FieldGrid> summary_grids();
/// Grids like those of `summary_grids`, for the corrected values that are set in place of the design's.
std::vector<FieldGrid> correction_grids();
FieldGrid contact_grid();

}  // namespace cradle
