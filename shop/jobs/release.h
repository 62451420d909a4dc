#pragma once

// Releases a job's revisions, and archives or restores the job.

#include <string>

#include "records/revisions.h"
#include "shop/shop.h"

namespace cradle {

/// Puts a revision in force, and returns it. Throws Conflict unless it passed its verification and is no
/// older than the one in force.
Revision release_revision(Shop& shop, const JobReference& reference, const std::string& author);
bool can_release(const Revision& revision);

/// Puts a job out of use, or back. Returns its latest revision.
Revision set_archived(Shop& shop, std::int64_t job, bool archived, const std::string& author);

}  // namespace cradle
