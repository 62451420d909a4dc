#pragma once

#include <string>
#include <vector>

#include "jobs/job.h"
#include "settings/confirming/confirmation.h"
#include "summaries/render/report.h"

namespace cradle {

/// `saved` says where the result was written, and is empty if it was not.
Report confirmation_report(const Confirmation& confirmation, const std::string& saved);

/// Whether one machine can cut one member of a job.
struct MachineVerdict {
  std::string machine;
  Member member = Member::pinion;
  /// Empty where the summary verifies, but the shop has not entered what the machine takes.
  std::optional<bool> can_cut = false;
  /// The worst miss of the job's flanks, where it has settings to be moved.
  std::optional<Length> residual;
  /// Why not, or what to mind.
  std::string detail;
};
Report machine_verdicts_report(const Job& job, const std::vector<MachineVerdict>& verdicts);

}  // namespace cradle
