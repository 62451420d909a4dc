#pragma once

#include <string>
#include <vector>

#include "core/units.h"

namespace cradle {

// A flank's offset in a job file: micrometres at each node of the standard grid, with blanks between.

std::string print_offset_grid(const std::vector<double>& form);
/// Both throw InputError.
std::vector<double> read_offset_grid(const std::string& typed);
Length read_offset_microns(const std::string& typed);

}  // namespace cradle
