#pragma once

#include "shop/jobs/proposal.h"

namespace cradle {

/// The job's summary with the best cutters of the crib, after their ranking. It does not meet its aim if a
/// finishing cutter must be bought. Throws InputError if the crib is empty.
Proposal summary_from_crib(Shop& shop, const OpenJob& open, const MachineChoice& machines = {});

}  // namespace cradle
