#pragma once

// Finds the set-up of a completed pinion, whose two flanks one cutter finishes at once.

#include "flanks/contact/ease_off.h"
#include "settings/machine_context.h"

namespace cradle {

/// How far a completed pinion may leave the backlash from the design's, mean normal.
Length backlash_tolerance(const Blank& blank);

/// One spread-blade cutter and one set-up that finish both flanks of the pinion, rounded, with `held` kept
/// exactly. They are fitted to both targets, by the pinion's flank, to the root cone, and to the thickness
/// that leaves the design's backlash. Every motion that the machine has is used.
///
/// The result is the best found, and only the verification says whether it is good. Throws InputError if no
/// flanks can be cut, or if the only good settings are out of the machine's reach.
Setup find_completing_setup(const MachineContext& context, const CutMember& gear,
                            const BySide<ContactTarget>& targets, const Setup& held);

}  // namespace cradle
