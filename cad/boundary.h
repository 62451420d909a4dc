#pragma once

#include <TopoDS_Solid.hxx>

#include "flanks/solids/spline_solid.h"

namespace cradle {

/// In the part frame. Neighbouring faces share their edges from the start, so nothing is sewn or healed: a
/// land of 0.01 mm would not outlive that. Throws std::runtime_error for a body that comes to a point.
TopoDS_Solid boundary_of(const SplineSolid& solid);

}  // namespace cradle
