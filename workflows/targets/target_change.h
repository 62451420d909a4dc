#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "jobs/job.h"
#include "workflows/inspection/measured_part.h"

namespace cradle {

/// A job with another target for one member.
struct TargetChange {
  Member member = Member::pinion;
  /// Pinned, with its dials aimed at the new target; and its summary.
  Job job;
  Summary summary;
  /// What was done, for the sheet.
  std::vector<std::string> remarks;
  /// Why it must not be used.
  std::vector<std::string> failures;
  std::vector<std::string> warnings;
};

/// Makes this part the member's master. One that was `cut_here`, on the job's machine, shows that its dials
/// cut it, so they stay. For any other the dials move toward it. Throws InputError for a part that cannot
/// serve.
TargetChange adopt_master(const Job& job, const Summary& summary, const MeasuredPart& part, bool cut_here,
                          const DialChoice& dials = {});

/// Takes the master, or the change in heat treatment, out of the member's target.
TargetChange remove_from_target(const Job& job, const Summary& summary, Member member,
                                FlankOffset Target::*which);

/// Takes the member's corrections on its present machine out of force. Throws InputError if it has none.
TargetChange withdraw_corrections(const Job& job, const Summary& summary, Member member);

struct HeatTreatment {
  /// Soft, then hard.
  std::vector<std::pair<MeasuredPart, MeasuredPart>> pairs;
  /// Of hard less soft.
  MeanOffset change;
  /// Empty where the change cannot be told from its scatter.
  std::optional<TargetChange> soft_target;
};

/// From parts that were each measured soft and again hard, two at least. The soft parts also show what the
/// machine adds, so an earlier correction from hard parts is not counted twice.
HeatTreatment learn_heat_treatment(const Job& job, const Summary& summary,
                                   std::vector<std::pair<MeasuredPart, MeasuredPart>> pairs,
                                   const DialChoice& dials = {});

}  // namespace cradle
