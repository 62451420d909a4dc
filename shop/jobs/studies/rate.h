#pragma once

// Rates the strength of a job's teeth under its load.

#include "shop/jobs/studies/typed_load.h"
#include "shop/opening/open_job.h"
#include "workflows/strength/job_rating.h"

namespace cradle {

struct RatingOutcome {
  Summary summary;
  JobRating rated;
  Report sheet;
};

RatingOutcome rate(Shop& shop, const OpenJob& open, const TypedLoad& load = {});

}  // namespace cradle
