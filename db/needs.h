#pragma once

#include <functional>
#include <vector>

#include "db/file/connection.h"
#include "records/revisions.h"

// What stored sheets rely on, so that those which are out of date can be found without reading them.

namespace cradle {

/// What one revision's sheet relies on.
std::vector<SheetNeed> needs_of(Connection& database, std::int64_t job, std::int64_t revision);

/// Lists the needs of the job's sheet to cut, which is the released revision or else the latest. An archived
/// job has none. Call it within the write that changed the job's listing.
void list_needs(Connection& database, std::int64_t job);
bool needs_listed_truly(Connection& database, std::int64_t job);

/// The jobs in use whose sheet to cut has a need that `is_unmet`, by falling number and at most `limit`. Each
/// need is tried once, however many jobs have it.
std::vector<std::int64_t> jobs_with_unmet_needs(Connection& database,
                                                const std::function<bool(const SheetNeed&)>& is_unmet,
                                                std::int64_t limit);

/// The voided inspection that has this mark, as "@12/3". Empty if there is none.
std::string voided_inspection(Connection& database, const std::string& mark);

}  // namespace cradle
