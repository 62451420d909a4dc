#pragma once

#include <vector>

#include "records/revisions.h"
#include "shop/shop.h"

namespace cradle {

// A revision that an earlier Cradle verified is put through today's checks, once, when it is first needed.

/// The checks that the revision fails today, though it was verified.
std::vector<FailedCheck> recheck(Connection& database, const Revision& revision);

/// Whether the job's latest revision was verified, and still is.
bool is_verified_today(Shop& shop, const Listing& job);

/// The released sheets of the jobs in use that fail today's checks, from the highest job's number down. Each
/// has only its job, its number and its failures.
struct FailingSheets {
  std::vector<Revision> sheets;
  bool more = false;
  /// Some released sheets have not been checked yet.
  bool is_incomplete = false;
};
/// Checks a few of the released sheets that wait, and then lists all that fail.
FailingSheets failing_sheets(Shop& shop, std::int64_t limit);

/// Checks the next revision that waits, released ones first. Returns false if none does, or no result can be
/// kept.
bool recheck_next(Shop& shop);

}  // namespace cradle
