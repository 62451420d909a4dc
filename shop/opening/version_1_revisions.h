#pragma once

#include <string>
#include <vector>

#include "jobs/job.h"
#include "records/revisions.h"
#include "shop/shop.h"

// Revisions whose files are of version 1 are left as they were stored. They have corrected dials, but no
// record of what was observed, and no origins. A correction was made in the first revision that has it, on
// the machine that cut the inspected part.

namespace cradle {

/// The revision's pinned job, with the origins and the observations that its history shows. Where that says
/// nothing, they are entered as not known.
Job job_of_version_1(Shop& shop, const Revision& revision);

/// A warning for each correction that such a revision prints, and that was made on another machine.
Diagnostics warnings_about_corrections(Shop& shop, const Revision& revision);

}  // namespace cradle
