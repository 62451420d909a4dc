#pragma once

#include <string>

#include "shop/opening/open_job.h"
#include "workflows/inspection/inspection.h"

namespace cradle {

/// Warns that a part is too far from its job's design. The warning names the stored job that the part fits,
/// if there is one, and says how to confirm that it is this job's. `request` is the one that measured the
/// part.
Diagnostic warning_about_job(Shop& shop, const OpenJob& open, const Inspection& inspection,
                             InspectionRequest request);

}  // namespace cradle
