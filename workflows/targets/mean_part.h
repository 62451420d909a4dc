#pragma once

// Averages several measured parts, so that a correction follows the machine's error and not one part's
// scatter.

#include <vector>

#include "workflows/inspection/inspection.h"
#include "workflows/inspection/measured_part.h"

namespace cradle {

struct MeanPart {
  /// The mean of what the machine added to each part.
  MeanOffset added;
  /// The soft part that the job's dials would give on a machine that adds that mean. A correction can be made
  /// from it.
  Inspection inspection;
  PartHistory history;
};

/// The parts may have been cut to different revisions, and the summary has the dials that now stand. Throws
/// InputError unless they are of one member, and were cut with the job's cutters on its machine as that is
/// now.
MeanPart mean_part(const Job& job, const Summary& summary, const std::vector<MeasuredPart>& parts);

/// Returns the part that the summary's dials would give on a machine that adds what it added to these parts.
/// They must be of one member, and cut on the summary's machine in its present period.
MeasuredPart part_of_mean(const Summary& summary, const std::vector<MeasuredPart>& parts);

}  // namespace cradle
