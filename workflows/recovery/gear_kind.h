#pragma once

// Decides whether an old set's gear is Formate or generated.

#include "workflows/recovery/old_part.h"

namespace cradle {

/// What a first fit of the gear tells of the design.
struct GearKind {
  GearCut gear_cut = GearCut::formate;
  Length cutter_diameter;
};

/// Fits both kinds to a scanned gear, and returns the one that follows its profile better. The part must be
/// in the blank's frame.
GearKind scanned_gear_kind(const Blank& blank, const OldPart& gear, std::optional<Side> unworn);

/// Fits both kinds of gear to a scanned pinion, and returns the one that meshes better with it.
GearKind mating_gear_kind(const Blank& blank, const OldPart& pinion);

}  // namespace cradle
