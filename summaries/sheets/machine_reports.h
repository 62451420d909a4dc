#pragma once

// The sheets about machines: which conventions old summaries confirm, and which machines can cut a job.

#include <string>
#include <vector>

#include "jobs/job.h"
#include "settings/confirming/confirmation.h"
#include "summaries/render/report.h"

namespace cradle {

/// `saved` says where the result was written, and is empty if it was not.
Report confirmation_report(const Confirmation& confirmation, const Diagnostic& saved);

/// Whether one machine can cut one member of a job.
struct MachineVerdict {
  std::string machine;
  Member member = Member::pinion;
  /// The answer is empty where the summary verifies, but the shop has not entered what the machine takes.
  std::optional<bool> can_cut = false;
  /// The largest RMS distance from the job's own flanks. Only a job that holds settings has one.
  std::optional<Length> residual;
  /// Why the machine cannot cut the member, or what to watch for if it can.
  Diagnostic detail;
};
Report machine_verdicts_report(const Job& job, const std::vector<MachineVerdict>& verdicts);

}  // namespace cradle
