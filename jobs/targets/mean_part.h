#pragma once

#include <vector>

#include "jobs/inspection.h"
#include "jobs/targets/measured_part.h"

namespace cradle {

struct MeanPart {
  /// Of what the machine added to each part.
  MeanOffset added;
  /// Of the soft part that the job's dials would give on a machine that adds that mean. It can be corrected
  /// from.
  Inspection inspection;
};

/// The parts may have been cut to different revisions, and the summary has the dials that now stand. Throws
/// InputError unless they are of one member, and were cut on the job's machine with its cutters.
MeanPart mean_part(const Job& job, const Summary& summary, const std::vector<MeasuredPart>& parts);

}  // namespace cradle
