#pragma once

// Finds a smaller edge radius for a fillet that the mate's tip reaches.

#include <optional>

#include "settings/summary.h"

namespace cradle {

/// The largest whole step of edge radius whose fillet the mate's tip clears, under load too if that can be
/// had. Empty if the cut's own radius is that one, or if no radius clears.
std::optional<Length> clearing_edge_radius(const Summary& summary, const SetupSheet& sheet);

}  // namespace cradle
