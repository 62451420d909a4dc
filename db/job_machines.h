#pragma once

#include <string>

#include "db/file/connection.h"
#include "records/revisions.h"

// Which of the shop's machines a job's records mean. An imported job's are another shop's until the user
// says.

namespace cradle {

/// What stands for the identity of a machine that a record from before version 4 only names.
std::string id_by_name(const std::string& name);

/// The shop's own identity for a machine that one of the job's records has. Empty while it is another shop's.
/// With `for_sheets` it may also be a machine that only takes the same sheets.
std::string own_machine_id(Connection& database, std::int64_t job, const std::string& stored_id,
                           bool for_sheets = false);

/// Says that the job means one of the shop's machines by this identity. Call it within a write, and then
/// `relist_job_anew`.
void link_machine(Connection& database, std::int64_t job, const std::string& stored_id, const std::string& id,
                  bool is_same);
/// Forgets the links to machines that were only said to take the same sheets.
void unlink_like_machines(Connection& database, std::int64_t job);

/// What a revision uses, from its row. The descriptions of its machines are left empty.
RevisionUses uses_of(Connection& database, std::int64_t job, std::int64_t revision);
/// Returns the `uses` column of a new revision, and enters each of its machines that is the shop's own.
std::string stored_uses(Connection& database, const RevisionUses& uses);
/// Throws InputError unless an imported revision's text is empty, or could have come from `stored_uses`.
void check_stored_uses(const std::string& text);

}  // namespace cradle
