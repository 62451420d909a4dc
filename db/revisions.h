#pragma once

// Stores and loads a job's revisions, and records when they are released or the job is archived.

#include <string>
#include <vector>

#include "db/file/connection.h"
#include "records/revisions.h"

namespace cradle {

/// Returns the new job's id. Its revision is 1.
std::int64_t add_job(Connection& database, const Calculation& calculation, const Authorship& made);

/// Returns the new revision's number. Throws Conflict, and stores nothing, if `base` is no longer the latest.
std::int64_t revise_job(Connection& database, std::int64_t job, std::int64_t base,
                        const Calculation& calculation, const Authorship& made);

/// Throws Conflict unless the revision passed its verification and is no older than the one in force.
void release_revision(Connection& database, const JobReference& reference, const std::string& author);

void set_archived(Connection& database, std::int64_t job, bool archived, const std::string& author);

/// Throws Conflict, saying who was first, unless `base` is the latest revision of a job in use.
void require_latest(Connection& database, std::int64_t job, std::int64_t base);

Revision load_revision(Connection& database, const JobReference& reference);

std::vector<JobEvent> events_of(Connection& database, std::int64_t job);

}  // namespace cradle
