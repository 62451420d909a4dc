#pragma once

#include <array>
#include <optional>
#include <string>

#include "db/file/connection.h"
#include "records/job_records.h"

namespace cradle {

Listing listing_from(const Record& row);

/// Throws NotFound.
Listing listing_of(Connection& database, std::int64_t job);

bool has_jobs(Connection& database);

/// Brings the catalogue in line with the job's ledgers. Call within the write that added to them.
void relist(Connection& database, std::int64_t job);

/// The same where inspections that are listed already may have changed, as by an import.
void relist_job_anew(Connection& database, std::int64_t job);

bool listed_truly(Connection& database, std::int64_t job);

/// Whether a search would find every job by each part of its words.
bool words_indexed_truly(Connection& database);

/// Where a design lies for "nearest job". Along each axis 0.1 is about a tenth more ratio, diameter or pinion
/// teeth, 2.5 % of the diameter more offset, or 5° more spiral. Hand is left out: a mirrored job serves.
std::array<double, 5> shape_of(const JobFacts& facts);

}  // namespace cradle
