#pragma once

// Builds a member's boundary representation (B-rep) with Open CASCADE.

#include <TopoDS_Solid.hxx>

#include "flanks/solids/spline_solid.h"

namespace cradle {

/// Builds the solid in its part frame. Neighbouring faces share their edges from the start, so nothing is
/// sewn or healed, which would destroy a land of 0.01 mm. Throws std::runtime_error for a body that comes to
/// a point.
TopoDS_Solid boundary_of(const SplineSolid& solid);

}  // namespace cradle
