#pragma once

#include <optional>
#include <string>
#include <vector>

#include "records/revisions.h"
#include "shop/opening/open_job.h"

namespace cradle {

/// New settings or a new target for a job, not yet saved.
struct Proposal {
  Report sheet;
  /// The new job file. It is empty if there are failures, or if nothing changes.
  std::string job_text;
  /// The reason that the job's history will give.
  std::string reason;
  /// Why the proposal must not be used.
  Diagnostics failures;
  Diagnostics warnings;
  /// False if the proposal may be used, but does not reach all that was asked.
  bool meets_objective = true;
  /// The member whose dials the proposal settles. It is empty if it settles both.
  std::optional<Member> member;
  /// The job's own inspection that it follows from.
  std::optional<std::int64_t> inspection;
  /// The machines that its job is for.
  Machines machines;
  /// Says that the proposal would undo a tester's correction, if it would.
  Diagnostic undoes_tester;

  [[nodiscard]] bool passed() const { return failures.empty() && meets_objective; }
};

/// Completes the proposal for a task that has changed the job in hand. It has no job if it has failures, or
/// if `changed` is null.
Proposal proposing(const JobInHand& hand, const Job* changed, Proposal proposal);

/// Saves the proposal as the revision after the open one, with the dials that its sheet shows. An empty
/// reason is filled in. Throws NotVerified if the proposal failed, and Conflict if it changes nothing.
Revision save_proposal(Shop& shop, const OpenJob& open, const Proposal& proposal, Authorship made);

}  // namespace cradle
