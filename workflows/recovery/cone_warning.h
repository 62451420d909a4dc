#pragma once

// Checks the typed tooth count of a lone part's mate against the part's cones.

#include <string>

#include "core/diagnostic.h"
#include "workflows/recovery/blank_fit.h"

namespace cradle {

/// A pitch cone runs between a part's face and root cones. Returns a warning if this housing's lies far from
/// there, with the counts of the mate's teeth that would suit.
Diagnostic cone_warning(const Housing& housing, Member member, const ToothShape& shape);

}  // namespace cradle
