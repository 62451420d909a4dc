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

/// The same for a member's `shape_marks`, which are in millimetres.
std::string print_shape_marks(const std::vector<double>& marks);
std::vector<double> read_shape_marks(const std::string& typed);

}  // namespace cradle
