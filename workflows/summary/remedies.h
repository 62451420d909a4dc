#pragma once

// Tries changes of design on a job that fails, to find those that mend it.

#include <vector>

#include "settings/summary.h"
#include "workflows/summary/mend.h"

namespace cradle {

/// Tries the changes that a designer would: another edge radius or a Toprem, leaving a typed value to Cradle,
/// another method or taper, and a machine with more motions. The result has those that were not refused,
/// whether or not they pass. `failed` is the job's summary, or null if it was refused.
std::vector<Mend> try_remedies(const Job& job, const Machines& machines, const Summary* failed);

/// Tries only another edge radius or a Toprem. This is quick, and suits a job that holds its settings.
std::vector<Mend> try_fillet_remedies(const Job& job, const Summary& failed);

}  // namespace cradle
