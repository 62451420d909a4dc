#pragma once

#include <vector>

#include "cli/job_source.h"
#include "shop/parts/inspect.h"

namespace cradle {

/// What the user can say of the dials that cut a part.
std::vector<Option> claim_options();
CutClaim claim_given(const Arguments& arguments);

/// SCAN, --member, and how to read, align and judge the scan.
std::vector<Option> inspection_options();

/// The scan against the job, with progress shown. It is recorded, and its points are written, if that is
/// asked for. With `dials` it is corrected too.
InspectionOutcome inspect_as_asked(const Arguments& arguments, Shop& shop, const OpenJob& loaded,
                                   const std::optional<DialChoice>& dials = {});

}  // namespace cradle
