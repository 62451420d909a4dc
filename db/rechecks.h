#pragma once

#include <optional>
#include <vector>

#include "db/file/connection.h"
#include "records/revisions.h"

namespace cradle {

// A revision that an earlier edition of the checks verified waits to be checked again. The result is kept
// beside it.

/// Queues each of the job's revisions, from this number on, that an earlier edition verified. Call it within
/// the write that added them.
void queue_rechecks(Connection& database, std::int64_t job, std::int64_t first_revision);

/// The checks that the revision fails today. Returns nothing while the revision waits to be checked.
std::optional<std::vector<FailedCheck>> failures_today(Connection& database, std::int64_t job,
                                                       std::int64_t revision);
void store_failures_today(Connection& database, std::int64_t job, std::int64_t revision,
                          const std::vector<FailedCheck>& failures);

enum class Rechecked { waiting, failed };
/// The released revisions of the jobs in use that wait, or that have failed, by falling job number.
std::vector<JobReference> released_rechecks(Connection& database, Rechecked which, std::int64_t limit);
/// Returns revisions that wait to be checked, whether or not they are released.
std::vector<JobReference> waiting_rechecks(Connection& database, std::int64_t limit);

}  // namespace cradle
