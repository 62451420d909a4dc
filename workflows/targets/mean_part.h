#pragma once

#include <vector>

#include "workflows/inspection/inspection.h"
#include "workflows/inspection/measured_part.h"

namespace cradle {

struct MeanPart {
  /// Of what the machine added to each part.
  MeanOffset added;
  /// The soft part that the job's dials would give on a machine that adds that mean. It can be corrected
  /// from.
  Inspection inspection;
  PartHistory history;
};

/// The parts may have been cut to different revisions, and the summary has the dials that now stand. Throws
/// InputError unless they are of one member, and were cut with the job's cutters on its machine as that is
/// now.
MeanPart mean_part(const Job& job, const Summary& summary, const std::vector<MeasuredPart>& parts);

/// What the machine added to these parts, as the part that the summary's dials would give. They must be of
/// one member, and speak for the summary's machine.
MeasuredPart part_of_mean(const Summary& summary, const std::vector<MeasuredPart>& parts);

}  // namespace cradle
