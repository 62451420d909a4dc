#pragma once

// Inspects the scan that a command names, as its options say.

#include <vector>

#include "cli/job_source.h"
#include "shop/parts/inspect.h"

namespace cradle {

/// The options by which the user says which dials cut a part.
std::vector<Option> claim_options();
CutClaim claim_given(const Arguments& arguments);

/// SCAN, --member, and how to read, align and judge the scan.
std::vector<Option> inspection_options();

/// Compares the scan with the job, and shows the progress. It records the inspection and writes the points if
/// the options ask for that. With `dials` it also finds the correction.
InspectionOutcome inspect_as_asked(const Arguments& arguments, Shop& shop, const OpenJob& loaded,
                                   const std::optional<DialChoice>& dials = {});

}  // namespace cradle
