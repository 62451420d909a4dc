#pragma once

#include <optional>

#include "jobs/job.h"
#include "summaries/render/report.h"

namespace cradle {

/// Lists points and normals of the surface as cut, in the part frame, turned so that the middle of the flank
/// has y = 0. With `to_root` the rows run from the bottom of the fillet to the tip, over the whole face. With
/// no `side`, it lists both walls of one slot, as the member has them: the slot's middle has y = 0 at the
/// pitch point, and each point names its flank. Throws InputError where the blade leaves no surface at a
/// node.
Report grid_report(const Job& job, const CutMember& member, std::optional<Side> side, GridSize size,
                   bool to_root, const Diagnostic& remark = {});

}  // namespace cradle
