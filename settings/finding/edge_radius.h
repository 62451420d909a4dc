#pragma once

// Chooses a blade's edge radius from the slot's width and the mate's reach.

#include <vector>

#include "flanks/surface/cut_member.h"
#include "settings/machine_context.h"

namespace cradle {

/// The least edge radius that Cradle chooses, in modules. A sharper blade chips, and its fillet cracks the
/// root, so Cradle does not choose one.
inline constexpr double kLeastChosenRadius = 0.05;

/// The largest edge radius of which two fit across a slot this wide, between these blades.
Length edge_radius_for_slot(Length slot_width, Angle outside_blade, Angle inside_blade);

/// The narrowest that the member's slot is along the face.
Length narrowest_slot(const CutMember& member);

/// The largest edge radius of which two fit across the narrowest part of the member's slot.
Length fitting_edge_radius(const CutMember& member);

/// The largest whole step of edge radius that fits the slot and keeps the fillets of these flanks below
/// the working depth. Where that would leave the blade nearly sharp, which cracks roots, the fillet may rise
/// as far as the mate's tip allows.
Length largest_edge_radius(const MachineContext& context, const GearSet& set, const std::vector<Side>& sides);

}  // namespace cradle
