#pragma once

#include <string>

#include "core/diagnostic.h"
#include "records/inspections.h"
#include "records/revisions.h"
#include "shop/opening/measured_parts.h"
#include "shop/parts/cut_to.h"

// Voids a recorded inspection, or settles which dials cut its part.

namespace cradle {

/// The inspection stays in the history with the reason, and no longer counts for anything. Returns what else
/// that changed, and what the user should now do.
Diagnostics void_inspection(Shop& shop, const InspectionReference& inspection, const Authorship& made);

/// Settles which dials cut a recorded part whose dials are uncertain, or records that it was cut after its
/// machine's repair. Throws Conflict if there is nothing to settle, or the revision is of another design.
InspectionRecord name_dials(Shop& shop, const InspectionRecord& inspection, std::int64_t revision,
                            CutClaim claim, const std::string& author);

}  // namespace cradle
