#pragma once

#include <vector>

#include "summaries/render/report.h"
#include "workflows/targets/mean_part.h"
#include "workflows/targets/target_change.h"

namespace cradle {

// `before` is the summary of the job as it stands.

Report master_report(const Job& job, const Summary& before, const TargetChange& change);
Report heat_treatment_report(const Job& job, const Summary& before, const HeatTreatment& heat);

/// Adds to a correction's sheet the parts that its mean is of.
void add_parts_of_mean(Report& correction, const std::vector<MeasuredPart>& parts, const MeanOffset& mean);

/// The second less the first. Parts of one blank are compared flank to flank, whatever each was judged
/// against. Of two blanks only the deviations can be. Throws InputError for a pinion and a gear.
Report difference_report(const MeasuredPart& first, const MeasuredPart& second);

/// The dials without the job's own correction.
Report withdrawal_report(const Job& job, const Summary& before, const TargetChange& change);

}  // namespace cradle
