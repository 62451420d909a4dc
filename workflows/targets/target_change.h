#pragma once

// Changes what a member's parts are judged against and corrected toward: a master, or an allowance for heat
// treatment.

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/diagnostic.h"
#include "jobs/job.h"
#include "workflows/inspection/measured_part.h"

namespace cradle {

/// A job with another target for one member.
struct TargetChange {
  Member member = Member::pinion;
  /// The pinned job and its summary, with the dials compensated for the new target.
  Job job;
  Summary summary;
  /// What was done, for the sheet.
  Diagnostics remarks;
  /// Why the new settings must not be used.
  Diagnostics failures;
  Diagnostics warnings;
};

/// Makes this part the member's master. A part that was `cut_here`, on the job's machine, shows that its
/// dials cut it, so they stay. For any other part, the dials move toward it. Throws InputError for a part
/// that cannot serve.
TargetChange adopt_master(const Job& job, const Summary& summary, const MeasuredPart& part, bool cut_here,
                          const DialChoice& dials = {});

/// Takes the master, or the change in heat treatment, out of the member's target.
TargetChange remove_from_target(const Job& job, const Summary& summary, Member member,
                                FlankOffset Target::*which);

/// Takes the member's corrections on its present machine out of force. Throws InputError if it has none.
TargetChange withdraw_corrections(const Job& job, const Summary& summary, Member member);

struct HeatTreatment {
  /// Each pair is one part, measured soft and then hard.
  std::vector<std::pair<MeasuredPart, MeasuredPart>> pairs;
  /// The mean of each hard measurement less the soft one.
  MeanOffset change;
  /// Empty where the change cannot be told from its scatter.
  std::optional<TargetChange> soft_target;
};

/// Learns the change in heat treatment from at least two parts that were each measured soft and again hard.
/// The soft parts also show what the machine adds, so an earlier correction from hard parts is not counted
/// twice.
HeatTreatment learn_heat_treatment(const Job& job, const Summary& summary,
                                   std::vector<std::pair<MeasuredPart, MeasuredPart>> pairs,
                                   const DialChoice& dials = {});

}  // namespace cradle
