#pragma once

// Keeps the tips of a recovered job from striking the mate's fillets.

#include <functional>

#include "settings/summary.h"
#include "workflows/recovery/recovery.h"

namespace cradle {

/// Makes the job again with this clearance.
using WithClearance = std::function<Recovery(Length clearance)>;

/// If a tip would strike a fillet, changes a value that the parts did not show. The mate of a lone part gets
/// more clearance, unless a clearance was given, since that part's fillets stay as they are. If both parts
/// were scanned, the pinion's copy gets a sharper blade. A job that neither change mends is left as it is.
void clear_the_tips(Recovery& recovery, const Machines& machines, const WithClearance& with_clearance);

/// The summary that the job's file will give, in which every recovered value stays as it is.
Summary summary_as_written(const Recovery& recovery, const Machines& machines);

}  // namespace cradle
