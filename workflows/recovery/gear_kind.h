#pragma once

#include "workflows/recovery/old_part.h"

namespace cradle {

/// What a first fit of the gear tells of the design.
struct GearKind {
  GearCut gear_cut = GearCut::formate;
  Length cutter_diameter;
};

/// Formate or generated, by which follows the gear's profile. The part is in the blank's frame.
GearKind scanned_gear_kind(const Blank& blank, const OldPart& gear, std::optional<Side> unworn);

/// The same by which meshes better with this pinion.
GearKind mating_gear_kind(const Blank& blank, const OldPart& pinion);

}  // namespace cradle
