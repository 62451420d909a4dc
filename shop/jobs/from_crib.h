#pragma once

// Chooses a job's cutters from the crib.

#include "shop/jobs/proposal.h"

namespace cradle {

/// Proposes the job's summary with the best cutters of the crib, followed by their ranking. The proposal does
/// not meet its objective if a finishing cutter must be bought. Throws InputError if the crib is empty.
Proposal summary_from_crib(Shop& shop, const OpenJob& open, const MachineChoice& machines = {});

}  // namespace cradle
