#pragma once

#include "settings/summary.h"

namespace cradle {

/// Whether an ease-off that nobody asked for keeps the contact off the edges.
bool lowest_on_flank(const EaseOff& ease);

Check check_root(std::string name, Length worst, Length allowed, Units units);

/// Proves the ease-off and the pinion's root on one flank of `set`, and adds a check of each. One that fails
/// says which typed value, or which lack of the machine, is the likely cause.
MeshProof prove_mesh(const Summary& summary, const GearSet& set, const ContactRequest& contact, Side side,
                     std::vector<Check>& checks);

}  // namespace cradle
