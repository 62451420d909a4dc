#pragma once

// Reads and writes a flank's offset in a job file: a list of micrometres, one for each node of the standard
// grid.

#include <span>
#include <string>
#include <vector>

#include "core/units.h"
#include "flanks/surface/deviation_grid.h"

namespace cradle {

/// Prints nodes that are in millimetres as a list of micrometres: "[12.1, -3.2, nan]". A node with no data is
/// `nan`.
std::string print_nodes(std::span<const double> nodes);

// The readers throw InputError. They also take numbers with only blanks between them, as earlier releases
// wrote.

/// Reads the nodes of this many flanks. Up to half of the nodes may lack data.
CutForm read_nodes(const std::string& typed, std::size_t flanks);
/// Reads one flank of a target. Every node must have a value, and the centre must be zero.
DeviationGrid read_offset_grid(const std::string& typed);
Length read_offset_microns(const std::string& typed);

/// Prints and reads a member's `shape_marks`, which are in millimetres in the file too.
std::string print_shape_marks(const std::vector<double>& marks);
std::vector<double> read_shape_marks(const std::string& typed);

/// Words as a TOML list of strings, or an empty string if there are none.
std::string print_words(std::vector<std::string> words);
/// The words of a list, such as the marks of inspections.
std::vector<std::string> listed_words(const std::string& typed);

}  // namespace cradle
