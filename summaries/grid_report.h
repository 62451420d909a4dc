#pragma once

#include "jobs/job.h"
#include "summaries/report.h"

namespace cradle {

/// Points and normals of the surface as cut, in the part frame, turned so that the middle of the flank has
/// y = 0. With `to_root` the rows run from the bottom of the fillet to the tip, over the whole face.
/// Throws InputError where the blade leaves no surface at a node.
Report grid_report(const Job& job, const CutMember& member, Side side, GridSize size, bool to_root);

}  // namespace cradle
