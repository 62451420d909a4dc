#pragma once

// Searches an old summary that does not verify for a value that was mistyped.

#include <vector>

#include "settings/summary.h"
#include "workflows/summary/mend.h"

namespace cradle {

/// Tries each typed value of a job that holds settings as the one slip in it.
///
/// Each value in turn is fitted by least squares to make the summary look most like a good one, and each
/// usual misreading of it is tried as well. The candidates are ranked by Bayesian evidence, and the likeliest
/// are then verified in full. The result has those, likeliest first and one for each key, whether or not they
/// pass.
///
/// `failed` is the job's summary, or null if it was refused.
std::vector<Mend> search_for_slip(const Job& job, const Machines& machines, const Summary* failed);

}  // namespace cradle
