#pragma once

#include "shop/shop.h"

namespace cradle {

/// Saves the correction that an inspection proposed, as the revision after the one that the part was cut
/// to. It is for the machine that cut the part, where that is one that the shop knows. An empty reason is
/// filled in. Throws Conflict if it proposed none, or the job has been revised since.
Revision save_correction(Shop& shop, const InspectionRecord& inspection, Authorship made);

}  // namespace cradle
