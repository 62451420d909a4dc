#pragma once

#include "jobs/files/job_keys.h"
#include "service/pages/forms/field_grid.h"

namespace cradle {

Field field_of_key(const JobKey& key);

// The job's cuts side by side, with their lines in the order of the summary.

/// Cutters and settings: a grid for the gear and one for the pinion.
std::vector<FieldGrid> summary_grids();
/// The same for the values that are set in their place.
std::vector<FieldGrid> correction_grids();
FieldGrid contact_grid();

}  // namespace cradle
