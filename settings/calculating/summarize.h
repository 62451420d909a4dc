#pragma once

// The entry point of this folder: from a job's request to its verified summary.

#include "settings/request.h"
#include "settings/summary.h"

namespace cradle {

/// Finds what the request leaves out, and verifies the result. Throws InputError for a design that cannot
/// exist or cannot be cut; settings that cut the wrong flank come back with the verification failed.
Summary summarize(const Request& typed, const Machines& machines, Cuts cuts = Cuts::all);

}  // namespace cradle
