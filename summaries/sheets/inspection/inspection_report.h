#pragma once

#include <optional>
#include <string>

#include "summaries/render/report.h"
#include "workflows/inspection/inspection.h"

namespace cradle {

/// The verdict with the mean flanks, then form and depth, pitch and runout, and every tooth. A report that is
/// wanted `only_as` one format leaves out what that format does not show.
Report inspection_report(const Job& job, const Inspection& inspection, std::optional<Format> only_as = {});

/// The file and the columns that were used, for the head of a page.
std::string measurement_identity(const Inspection& inspection);

/// In a sentence, what the axis and the place along it were taken from.
std::string alignment_text(const Alignment& alignment, Units units);

/// "Concave flank".
std::string flank_title(Side side);

}  // namespace cradle
