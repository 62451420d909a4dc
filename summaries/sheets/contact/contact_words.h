#pragma once

#include <string>
#include <vector>

#include "flanks/contact/flank_pair.h"

namespace cradle {

/// "gear's tip", and a list of them or "none".
std::string edge_words(Edge edge);
std::string edges_text(const std::vector<Edge>& edges);

/// "85 %".
std::string share_text(double share);
/// With no unit.
std::string microradians_text(Angle angle);

/// With its sign, to 0.001 mm or 0.0001 in.
std::string print_small_move(Length move, Units units);

/// "In the true position", or "With assembly errors of" each.
std::string mounting_text(const AssemblyErrors& errors, Units units);

}  // namespace cradle
