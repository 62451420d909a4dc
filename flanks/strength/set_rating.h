#pragma once

#include "blanks/rating/rating.h"
#include "flanks/surface/cut_member.h"

namespace cradle {

/// Measured on the regenerated tooth, in the plane through the pitch point that is square to it. The arm runs
/// from the middle of the chord. Where a fillet ends before its tangent leans 30°, its end is taken.
RootForm cut_root_form(const CutMember& member, Side loaded);

/// With each member's root section measured on its tooth as cut, Toprem and unequal flanks included.
/// The pressure angle is the blank's, unless the gear's blades leave one more than 2° from it.
Rating rate_set(const GearSet& set, Side pinion_side, const Duty& duty);

}  // namespace cradle
