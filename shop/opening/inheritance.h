#pragma once

#include "records/job_records.h"
#include "shop/opening/machine_assignment.h"

// A job's observations and targets belong to the job, and not to the file that it is revised from.

namespace cradle {

/// The revision's pinned job, with all that is on record of it. It still prints the stored dials.
Job job_on_record(Shop& shop, const Revision& revision);

/// Gives a job that was read from a file what the revision before it has, and the file lacks: every
/// observation, each target of the same design and, unless `afresh` or something that shapes a flank was
/// typed otherwise, the values that were calculated. `before` is that revision's `job_on_record`.
void inherit_records(PlacedJob& placed, const Revision& base, const Job& before, bool afresh);

/// Tells the job's observations which of the shop's machines they are of, and takes out whatever rests on a
/// voided inspection. The observation that such a one replaced comes back. `base` is the revision that the
/// job follows.
void update_records(Shop& shop, PlacedJob& placed, const Revision* base);

/// A pressure angle, taper or method that the job leaves to Cradle stays as `base` has it, even where the
/// default has changed since. Call it before the blank is compared with that revision's.
void inherit_defaults(PlacedJob& placed, const Revision& base, const Job& before, bool afresh);

}  // namespace cradle
