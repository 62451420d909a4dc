#pragma once

// The catalogue lists each job as it stands, for searching. All of it is derived from the jobs' histories.

#include <array>
#include <optional>
#include <string>

#include "db/file/connection.h"
#include "records/revisions.h"

namespace cradle {

Listing listing_from(const Record& row);

/// Throws NotFound if there is no such job.
Listing listing_of(Connection& database, std::int64_t job);

bool has_jobs(Connection& database);

/// Brings the catalogue in line with the job's history. Call it within the write that added to the history.
void relist(Connection& database, std::int64_t job);

/// Like `relist`, but also lists the job's inspections again, since an import or a claim may have changed
/// them.
void relist_job_anew(Connection& database, std::int64_t job);

/// Whether all that the catalogue has of the job agrees with the job's history.
bool listed_truly(Connection& database, std::int64_t job);

/// Whether a search would find every job by each part of its words.
bool words_indexed_truly(Connection& database);

/// Where a design lies for "nearest job". Along each axis 0.1 is about a tenth more ratio, diameter or pinion
/// teeth, 2.5 % of the diameter more offset, or 5° more spiral. Hand is left out: a mirrored job serves.
std::array<double, 5> shape_of(const JobFacts& facts);

}  // namespace cradle
