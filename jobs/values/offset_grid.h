#pragma once

#include <string>
#include <vector>

#include "core/units.h"

// A flank's offset in a job file: a list of micrometres, one for each node of the standard grid.

namespace cradle {

/// "[12.1, -3.2, nan]", from millimetres. A node with no data is `nan`.
std::string print_offset_grid(const std::vector<double>& form);

// These throw InputError. They also take numbers with only blanks between them, as earlier releases wrote.

/// The nodes of this many flanks, some of which may lack data.
std::vector<double> read_nodes(const std::string& typed, std::size_t flanks);
/// One flank of a target, which is whole and has its centre at zero.
std::vector<double> read_offset_grid(const std::string& typed);
Length read_offset_microns(const std::string& typed);

/// The same for a member's `shape_marks`, which are in millimetres.
std::string print_shape_marks(const std::vector<double>& marks);
std::vector<double> read_shape_marks(const std::string& typed);

/// The words of a list, such as the marks of inspections.
std::vector<std::string> listed_words(const std::string& typed);

}  // namespace cradle
