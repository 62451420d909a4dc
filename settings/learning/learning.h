#pragma once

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

/// All flank errors are RMS, with each flank turned to make them least.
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
    /// The first part after it.
    std::size_t part = 0;
    /// How much it changed a usual flank.
    Length size;
  };

  Verdict verdict = Verdict::too_few_jobs;
  /// These are of the parts since the last step. The error is empty unless it is learned.
  StandingError error;
  std::vector<JobResult> jobs;
  /// Over the jobs that are not odd.
  Length before;
  Length after;

  /// One for each part.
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
