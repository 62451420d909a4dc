#pragma once

#include <optional>

#include "settings/summary.h"

namespace cradle {

/// For a finishing cut whose fillet the mate's tip reaches: the largest whole step of edge radius that it
/// clears, under load too if that can be had. Empty if the cut's own radius is that one, or if no radius
/// clears.
std::optional<Length> clearing_edge_radius(const Summary& summary, const SetupSheet& sheet);

}  // namespace cradle
