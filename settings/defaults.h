#pragma once

// The values that Cradle chooses where a job leaves them out.

#include <optional>

#include "settings/summary.h"

namespace cradle {

/// Whether any finishing set-up holds the place of its cutter. The job then describes flanks that exist, and
/// a default must not move them.
bool holds_cutter_place(const Request& request);

/// Gives each value that the design leaves out the default that suits the set, or the one that the job's held
/// settings were made for.
void choose_defaults(Request& request);

// Where a summary fails, Cradle chooses again what the job left to it.

/// The request with the gear cut in the other way. Empty if the job has decided that.
std::optional<Request> with_other_gear_cut(const Request& request, const Machines& machines);

/// The request with the other taper that its held settings may have been made for. Empty if it holds none, or
/// only one taper is possible.
std::optional<Request> with_other_taper(const Request& request);

/// The request with the thickness shared so that neither member's teeth are pointed or its slots closed.
/// Empty if the job has decided the thickness or it has been shared again already, if `failed` has no such
/// fault, or if the mate has too little to spare.
std::optional<Request> with_thickness_shared_again(const Request& request, const Summary& failed);

}  // namespace cradle
