#pragma once

// The sheets that change what a job's parts are meant to be, and those that compare measured parts. In each
// function, `before` is the summary of the job as it stands.

#include <vector>

#include "summaries/render/report.h"
#include "workflows/targets/mean_part.h"
#include "workflows/targets/target_change.h"

namespace cradle {

Report master_report(const Job& job, const Summary& before, const TargetChange& change);
Report heat_treatment_report(const Job& job, const Summary& before, const HeatTreatment& heat);

/// Adds a page that lists the parts whose mean a correction was made from.
void add_parts_of_mean(Report& correction, const std::vector<MeasuredPart>& parts, const MeanOffset& mean);

/// Shows the second part less the first. Parts with the same blank are compared flank to flank, whatever each
/// was judged against. For different blanks, only the deviations are compared. Throws InputError for a pinion
/// and a gear.
Report difference_report(const MeasuredPart& first, const MeasuredPart& second);

/// Shows the dials once the job's own correction is withdrawn.
Report withdrawal_report(const Job& job, const Summary& before, const TargetChange& change);

}  // namespace cradle
