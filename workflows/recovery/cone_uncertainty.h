#pragma once

#include <string>

#include "workflows/recovery/blank_fit.h"

namespace cradle {

/// A pitch cone runs between a part's face and root cones. If this housing's is far from there, says so, with
/// the counts of the mate's teeth that would suit; else is empty.
std::string cone_uncertainty(const Housing& housing, Member member, const ToothShape& shape);

}  // namespace cradle
