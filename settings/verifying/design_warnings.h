#pragma once

// Warnings about a design's proportions.

#include "settings/summary.h"

namespace cradle {

/// Warns of proportions that can be cut and rolled, and that custom advises against. `set` is as cut.
void warn_of_proportions(const Summary& summary, const GearSet& set, const BySide<MeshProof>& mesh,
                         std::vector<Warning>& warnings);

}  // namespace cradle
