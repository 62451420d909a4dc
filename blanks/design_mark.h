#pragma once

#include <string>

#include "blanks/design.h"

namespace cradle {

/// A short name that changes with any value of the design, such as "8x43 3fa2c1d0". Job files keep these, to
/// say which design a target, an observation or a calculated value belongs to. So a later release must give
/// every design the mark that this one does.
std::string design_mark(const Design& design);

/// The same without the backlash, which changes nothing that a part shows of its machine.
std::string flank_design_mark(Design design);

/// A number as text for a digest. Two that differ only in how a file rounded them give the same text.
std::string rounded_for_digest(double value, double step);

}  // namespace cradle
