#pragma once

// Finds how far a member can be shimmed along its axis and still run properly.

#include <optional>

#include "flanks/contact/mark.h"
#include "flanks/contact/sliding.h"

namespace cradle {

/// The centre of the pattern on this flank of the pinion, as mounted. Empty where the teeth do not touch.
std::optional<FacePlace> pattern_centre(const GearSet& set, Side pinion_side, const Mounting& mounting);

/// How far one member may be shimmed each way from where it is mounted, before the pattern leaves the tooth
/// or the teeth bind. A positive shim withdraws the member.
struct ShimRange {
  struct End {
    Length shim;
    /// True if the backlash runs out at this end, while the pattern is still on the tooth.
    bool binds = false;
  };
  End least;
  End most;
};

/// `shim` is the pinion's or the gear's axial error. Empty if the pattern is off the tooth, or the teeth
/// bind, as mounted.
std::optional<ShimRange> shim_range(const GearSet& set, Side pinion_side, const Mounting& mounting,
                                    AssemblyError shim);

}  // namespace cradle
