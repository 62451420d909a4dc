#pragma once

// The sheet for a machine's standing error: the error that it adds to every job.

#include <string>
#include <vector>

#include "records/machines.h"
#include "settings/learning/learning.h"
#include "summaries/render/report.h"

namespace cradle {

/// What a machine's inspections say of its standing error.
struct MachineStudy {
  struct Part {
    std::int64_t job = 0;
    std::int64_t number = 0;
    /// The stored moment at which it was cut, as nearly as that is known.
    std::string cut_at;
  };

  std::string machine;
  /// The machine's file. It is empty for a machine that an earlier release knew only by name.
  std::string machine_text;
  /// The period that was studied, which is the present one.
  MachinePeriod period;
  /// The stored moment from which parts were taken, if the user gave a day that leaves out some of the
  /// period's parts.
  std::string since;
  /// There is one part for each of `learning.moments`.
  std::vector<Part> parts;
  /// The number of inspections that say nothing about the machine.
  int left_out = 0;
  Learning learning;
  /// When the standing correction that is in force was saved. Empty if there is none.
  std::string in_force_since;

  /// Says what saving did. It is empty if the user did not ask to save.
  Diagnostic saved;

  /// False where the inspections are too few or disagree.
  [[nodiscard]] bool is_conclusive() const {
    return learning.verdict == Learning::Verdict::learned || learning.verdict == Learning::Verdict::is_true;
  }
};

Report learning_report(const MachineStudy& study);

}  // namespace cradle
