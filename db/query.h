#pragma once

// Finds jobs in the catalogue.

#include "db/file/connection.h"
#include "records/queries.h"

namespace cradle {

FoundJobs find_jobs(Connection& database, const JobQuery& query);

}  // namespace cradle
