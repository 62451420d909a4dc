#pragma once

// Finds the set-up for one flank of a fixed-setting pinion.

#include <optional>

#include "flanks/contact/ease_off.h"
#include "settings/finding/mesh_objective.h"
#include "settings/machine_context.h"

namespace cradle {

/// The cutter and settings for one flank of the pinion, rounded, with `held` kept exactly. They are fitted to
/// give `target` against the gear's real flank, with the blade's point on the root cone. The machine's
/// motions are used only where a plain roll does not pass.
///
/// The result is the best found, and only the verification says whether it is good. Throws InputError if
/// no flank can be cut, or if the only good settings are out of the machine's reach.
Setup find_pinion_setup(const MachineContext& context, const Flank& gear_flank, const ContactTarget& target,
                        const Setup& held);

/// The first set-up that the search of `find_pinion_setup` finds, in basic form and not rounded: a quick look
/// at what a cutter can do.
std::optional<Setup> first_pinion_setup(const MachineContext& context, const Flank& gear_flank,
                                        const ContactTarget& target, const Setup& held);

/// Why no flank of the pinion can be cut at all, as far as the search can tell.
Diagnostic no_flank_cause(const Setup& held);

/// The root line's greatest distance from the root cone over the standard grid's length, with its sign.
/// Infinite where the blade does not reach.
double worst_pinion_root(const Flank& flank, const ToothFace& face);

/// The greatest height of the root above its cone, from toe to heel. Infinite where the blade does not reach.
double highest_root(const Flank& flank, const ToothFace& face);

/// The worse of `worst_pinion_root` and `highest_root`, each as a share of its limit.
double normalised_root_error(const MachineContext& context, const Flank& flank);

}  // namespace cradle
