#pragma once

#include <string>

#include "shop/opening/open_job.h"
#include "workflows/inspection/inspection.h"

namespace cradle {

/// For a part that is too far from its job's design: some sentences that say so, name the stored job that it
/// fits if there is one, and say how to confirm that it is this job's. `request` is the one that measured it.
std::string warning_about_job(Shop& shop, const OpenJob& open, const Inspection& inspection,
                              InspectionRequest request);

}  // namespace cradle
