#pragma once

#include "records/revisions.h"
#include "shop/opening/machine_assignment.h"

// Brings a job up to date when its sheet is out of date.

namespace cradle {

/// Saves the job's latest revision again, calculated for its machines, cutters and inspections as they are
/// today. A member whose machine is removed or another shop's needs a `choice`, and is moved there. Throws
/// Conflict if the latest revision is not out of date.
Revision refresh_job(Shop& shop, const JobReference& reference, MachineChoice choice, Authorship made);

/// The members of this revision whose machine is removed, or is another shop's.
std::vector<Member> members_without_machine(Shop& shop, const Revision& revision);

/// Says that a machine of an imported job is one of the shop's own. Its sheets, corrections and parts then
/// count for that machine. `theirs` is its name in the job, and may be empty where the job has only one.
/// Returns that name.
std::string claim_machine(Shop& shop, std::int64_t job, const std::string& theirs, const NamedMachine& ours);

}  // namespace cradle
