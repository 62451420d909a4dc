#pragma once

// Rates a set by ISO 10300 with the roots that its settings really cut.

#include "blanks/rating/rating.h"
#include "flanks/surface/cut_member.h"

namespace cradle {

/// Measures the root form on the regenerated tooth, in the plane through the pitch point that is square to
/// the tooth. The arm runs from the middle of the chord. Where a fillet ends before its tangent leans 30°,
/// its end is taken.
RootForm cut_root_form(const CutMember& member, Side loaded);

/// Rates one side, with each member's root section measured on its tooth as cut, Toprem and unequal flanks
/// included. The pressure angle is the blank's, unless the gear's blades leave one more than 2° from it.
Rating rate_set(const GearSet& set, Side pinion_side, const Duty& duty);

}  // namespace cradle
