#pragma once

// The sheet that compares a measured part with its job.

#include <optional>
#include <string>

#include "summaries/render/report.h"
#include "workflows/inspection/inspection.h"

namespace cradle {

/// The pages show the verdict with the mean flanks, then form and depth, pitch and runout, and every tooth. A
/// report that is wanted `only_as` one format leaves out what that format does not show.
Report inspection_report(const Job& job, const Inspection& inspection, std::optional<Format> only_as = {});

/// Names the file and the columns that were used, for the head of a page.
std::string measurement_identity(const Inspection& inspection);

/// Says what the part's axis, and its position along the axis, were taken from.
std::string alignment_text(const Alignment& alignment, Units units);

/// Gives "Concave flank" or "Convex flank".
std::string flank_title(Side side);

}  // namespace cradle
