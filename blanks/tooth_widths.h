#pragma once

#include <array>

#include "blanks/blank.h"

namespace cradle {

/// Widths square to the tooth, at the toe, the middle of the face and the heel.
struct ToothWidths {
  std::array<Length, 3> top_land;
  /// The widest blade point that passes through the bottom of the slot.
  std::array<Length, 3> slot_width;
};

/// From racks and virtual spur gears, before any settings exist. A summary measures the same widths on
/// the regenerated flanks.
ToothWidths estimate_widths(const Blank& blank, Member member);

/// What a gear-tooth caliper reads at the pitch point, set square to the tooth.
struct ChordalTooth {
  Length thickness;
  Length addendum;
};

/// For a mean normal thickness along the arc.
ChordalTooth chordal_tooth(const Blank& blank, Member member, Length thickness);

}  // namespace cradle
