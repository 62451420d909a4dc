#pragma once

#include "jobs/job.h"
#include "summaries/render/report.h"

namespace cradle {

/// Adds the classic and mid-face pitch cones side by side: a page, and the JSON key `pitch_cones`.
void add_pitch_cones(Report& report, const Job& job);

}  // namespace cradle
