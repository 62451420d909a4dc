#pragma once

#include <optional>
#include <string>
#include <vector>

#include "shop/placing/place_job.h"

namespace cradle {

// Revisions from before corrections named their machine are left as they were stored. Their history tells
// where each correction was made: in the first revision that has it, on the machine that cut the inspected
// part.

/// Names that machine for each correction that the job shares with `base` and that `base` does not tie.
void tie_corrections(Shop& shop, Job& job, const Revision& base, const std::optional<Member>& except = {});

/// A warning for each correction that a revision prints, and that was made on another machine.
std::vector<std::string> doubts_about_corrections(Shop& shop, const Revision& revision);

/// The job with its machines' standing errors, unless it `keeps_dials`, and with the corrections that it had
/// on them.
PlacedJob with_own_corrections(Shop& shop, PlacedJob placed, const Revision* base, bool keeps_dials = false);

}  // namespace cradle
