#pragma once

#include <vector>

#include "settings/correcting/development.h"
#include "shop/jobs/proposal.h"

namespace cradle {

/// Proposes new pinion settings from a rolling tester's moves. They are a correction for this machine or,
/// with `moves_target`, a new flank that later parts are judged against.
Proposal develop(Shop& shop, const OpenJob& open, const BySide<DevelopmentRequest>& requests,
                 const std::vector<Setting>& locked = {}, bool moves_target = false);

}  // namespace cradle
