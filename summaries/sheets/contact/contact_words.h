#pragma once

// How the sheets print the small quantities of tooth contact.

#include <string>
#include <vector>

#include "flanks/contact/flank_pair.h"

namespace cradle {

/// Lists edges by their titles. An empty list is "none".
std::string edges_text(const std::vector<Edge>& edges);

/// Prints a share in whole percent: "85 %".
std::string share_text(double share);
/// Prints the number of microradians, with no unit.
std::string microradians_text(Angle angle);

/// Prints a move with its sign and no unit, to 0.001 mm or 0.0001 in.
std::string print_small_move(Length move, Units units);

/// Opens a sentence with "In the true position", or with "With assembly errors of" and a list of them.
std::string mounting_text(const AssemblyErrors& errors, Units units);

}  // namespace cradle
