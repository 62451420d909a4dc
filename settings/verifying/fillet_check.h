#pragma once

#include "settings/summary.h"

namespace cradle {

/// Warns of undercut, of an edge radius too large for its slot, and of a fillet that the mate's tip reaches.
/// For that last it names the least Toprem that clears the tip, which was tried on the regenerated flank.
void warn_of_fillets(const Station& station, const GearSet& set, std::vector<std::string>& warnings);

/// Why this flank's edge radius will not do: the mate's tip strikes its fillet, or it does not fit the slot.
/// Or empty.
std::string edge_radius_fault(const GearSet& set, Member member, Side side);

}  // namespace cradle
