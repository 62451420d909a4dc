#pragma once

// Records and loads how each cut of a job was set up.

#include "db/file/connection.h"
#include "records/set_ups.h"

namespace cradle {

/// Returns the stored record, with its number and time. Throws Conflict if the job is archived.
SetUpRecord record_set_up(Connection& database, const SetUpRecord& set_up);

/// Returns the job's set-ups, oldest first.
std::vector<SetUpRecord> set_ups_of(Connection& database, std::int64_t job);

}  // namespace cradle
