#pragma once

// Finds the gear's finishing set-up.

#include "settings/machine_context.h"

namespace cradle {

/// The gear's cutter and settings, rounded, with `held` kept exactly.
///
/// Four conditions hold at the middle of the slot: the spiral angle, the root's depth and slope, and flanks
/// that lean by the limit pressure angle. A Formate gear meets them with horizontal, vertical, root angle and
/// centre to back. A generated gear rolls on a flat-topped generating gear and meets them with radial,
/// sliding base, root angle and unequal blades, or with a little tilt if its blades are held. Blank offset
/// and ratio of roll cannot stand in for that tilt: they lean the flanks only by changing the mean pressure
/// angle too. Throws InputError if no flank can be cut.
Setup find_gear_setup(const MachineContext& context, const Setup& held);

}  // namespace cradle
