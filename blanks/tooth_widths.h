#pragma once

// Top lands, slot widths and caliper sizes, found from the blank alone.

#include <array>

#include "blanks/blank.h"

namespace cradle {

/// Widths square to the tooth, at the toe, the middle of the face and the heel.
struct ToothWidths {
  std::array<Length, 3> top_land;
  /// The widest blade point that passes through the bottom of the slot.
  std::array<Length, 3> slot_width;
};

/// Estimates the widths from racks and virtual spur gears (Tredgold's approximation), before any settings
/// exist. A summary measures the same widths on the regenerated flanks.
ToothWidths estimate_widths(const Blank& blank, Member member);

/// What a gear-tooth caliper reads at the pitch point, set square to the tooth.
struct ChordalTooth {
  Length thickness;
  Length addendum;
};

/// Converts a mean normal thickness, measured along the arc, to the caliper's readings.
ChordalTooth chordal_tooth(const Blank& blank, Member member, Length thickness);

}  // namespace cradle
