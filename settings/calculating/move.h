#pragma once

// Moves a job to other machines while keeping its flanks.

#include "settings/summary.h"

namespace cradle {

/// The request, pinned, for other machines. Each set-up whose machine changes is fitted, with what the new
/// one has, to the flanks and the root that it cuts in `summary`; `moved` says how nearly. It keeps its
/// cutter unless another does clearly better, and its readings where they mean the same there. Its
/// observations go with it. Its lines are left behind, unless only the machine's description has changed.
///
/// Throws InputError if the new machine cannot reach the cut at all.
Request moved_to(const Request& request, const Summary& summary, const Machines& machines);

}  // namespace cradle
