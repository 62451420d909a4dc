#pragma once

// Decides what a machine's inspected parts show: a standing error, a sudden change, or a drift.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "settings/learning/cut_evidence.h"

namespace cradle {

struct PartEvidence {
  std::int64_t job = 0;
  std::vector<CutEvidence> cuts;
};

/// What a machine's parts show. All flank errors are RMS, with each flank turned to make them least.
struct Learning {
  /// `is_true`: there is nothing to cancel. `unsupported`: the jobs do not agree on it.
  enum class Verdict { learned, too_few_jobs, is_true, unsupported };
  struct JobResult {
    std::int64_t job = 0;
    int parts = 0;
    /// What the machine added, and what is left of that by an estimate from the other jobs alone.
    Length before;
    Length after;
    bool odd = false;
  };
  struct Moment {
    /// What the machine added to this part.
    Length added;
    /// What the estimate, from the last step up to this part, makes of a usual flank.
    Length estimate;
    bool odd = false;
  };
  struct Step {
    /// The first part after the step.
    std::size_t part = 0;
    /// How much the step changed a usual flank.
    Length size;
  };

  Verdict verdict = Verdict::too_few_jobs;
  /// The error and the jobs come from the parts since the last step. The error is empty unless it is learned.
  StandingError error;
  std::vector<JobResult> jobs;
  /// The RMS of each job's `before` and `after`, over the jobs that are not odd.
  Length before;
  Length after;

  /// One moment for each part.
  std::vector<Moment> moments;
  std::vector<Step> steps;
  /// Where the latest jobs agree on another error than the one that sheets cancel: their first part, and how
  /// far apart the two errors leave a usual flank.
  std::optional<Step> drift;
};

/// A machine's standing error, from its parts in the order of their inspection.
///
/// Only some combinations of the dials show in a flank, and the rest stay at zero, so the result names no
/// dial. It is learned only if it explains most of each job when that job is left out. A step is where the
/// jobs before and the jobs after, two at least of each, agree among themselves and not with each other.
Learning learn_standing_error(const std::vector<PartEvidence>& evidence, const StandingError& cancelled = {});

}  // namespace cradle
