#pragma once

#include "jobs/strength/job_rating.h"
#include "shop/open_job.h"
#include "shop/strength/typed_load.h"

namespace cradle {

struct RatingOutcome {
  Summary summary;
  JobRating rated;
  Report sheet;
};

RatingOutcome rate(Shop& shop, const OpenJob& open, const TypedLoad& load = {});

}  // namespace cradle
