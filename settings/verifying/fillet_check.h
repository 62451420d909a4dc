#pragma once

// Reviews the fillets that the blades leave, and whether the mate's tip clears them.

#include "settings/summary.h"

namespace cradle {

/// Warns of undercut, of an edge radius too large for its slot, and of a fillet that the mate's tip reaches
/// only under load. `gaps` are the member's with no load. Returns which fillets are pressed so.
BySide<bool> warn_of_fillets(const Summary& summary, Member which, const GearSet& set,
                             const BySide<TipGap>& gaps, std::vector<Warning>& warnings);

/// The flank's blade with the shallowest Toprem, of the usual few degrees, that clears the mate's tip under
/// load. Empty if none does.
std::optional<Blade> clearing_toprem(const MachineContext& context, const GearSet& set, Side side);

/// Why this flank's edge radius will not do: the mate's tip strikes its fillet, or it does not fit the slot.
/// Empty if the radius will do.
Diagnostic edge_radius_fault(const GearSet& set, Member member, Side side);

}  // namespace cradle
