#pragma once

// Fingerprints of a design, which show whether stored data still belongs to it.

#include <string>

#include "blanks/design.h"

namespace cradle {

/// A short name that changes with any value of the design, such as "8x43 3fa2c1d0". Job files keep these
/// marks to say which design a target, an observation or a calculated value belongs to, so every later
/// release must give a design the same mark.
std::string design_mark(const Design& design);

/// The design's mark with the backlash left out, since backlash changes nothing that a part shows about its
/// machine.
std::string flank_design_mark(Design design);

/// Prints a number for a digest. Two numbers that differ only in how a file rounded them give the same text.
std::string rounded_for_digest(double value, double step);

}  // namespace cradle
