#pragma once

#include <optional>
#include <vector>

#include "db/file/connection.h"
#include "records/job_records.h"

namespace cradle {

// A revision that an earlier edition of the checks verified waits to be checked again. The result is kept
// beside it.

/// Puts those of the job's revisions, from this number on, in the queue. Call it within the write that added
/// them.
void queue_rechecks(Connection& database, std::int64_t job, std::int64_t first_revision);

/// The checks that the revision fails today. Empty while it waits.
std::optional<std::vector<FailedCheck>> failures_today(Connection& database, std::int64_t job,
                                                       std::int64_t revision);
void store_failures_today(Connection& database, std::int64_t job, std::int64_t revision,
                          const std::vector<FailedCheck>& failures);

enum class Rechecked { waiting, failed };
/// The released revisions of the jobs in use that wait, or that have failed, by falling job number.
std::vector<JobReference> released_rechecks(Connection& database, Rechecked which, std::int64_t limit);
/// Any revisions that wait.
std::vector<JobReference> waiting_rechecks(Connection& database, std::int64_t limit);

}  // namespace cradle
