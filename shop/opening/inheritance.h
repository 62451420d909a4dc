#pragma once

#include "records/revisions.h"
#include "shop/opening/machine_assignment.h"

// A job's observations and targets belong to the job, and not to the file that it is revised from.

namespace cradle {

/// The revision's pinned job, with all that is on record of it. It still prints the stored dials.
Job job_on_record(Shop& shop, const Revision& revision);

/// Gives a job that was read from a file whatever the revision before it has and the file lacks. That is
/// every observation, and each target of the same design. It also includes the calculated values, unless
/// `afresh` is set or a value that shapes a flank was changed. `before` is that revision's `job_on_record`.
void inherit_records(PlacedJob& placed, const Revision& base, const Job& before, bool afresh);

/// Links the job's observations to the shop's machines, and takes out whatever rests on a voided inspection.
/// If a voided observation had replaced an earlier one, the earlier one comes back. `base` is the revision
/// that the job follows.
void update_records(Shop& shop, PlacedJob& placed, const Revision* base);

/// A pressure angle, taper or method that the job leaves to Cradle stays as `base` has it, even where the
/// default has changed since. Call it before the blank is compared with that revision's.
void inherit_defaults(PlacedJob& placed, const Revision& base, const Job& before, bool afresh);

}  // namespace cradle
