#pragma once

#include <optional>
#include <string>
#include <vector>

#include "shop/opening/open_job.h"

namespace cradle {

/// New settings or a new target for a job, not yet saved.
struct Proposal {
  Report sheet;
  /// Empty where there are failures, or nothing changes.
  std::string job_text;
  /// For the job's history.
  std::string reason;
  /// Why it must not be used.
  std::vector<std::string> failures;
  std::vector<std::string> warnings;
  /// False where it may be used, but does not reach all that was asked.
  bool meets_objective = true;
  /// The member whose dials it settles. Empty for both.
  std::optional<Member> member;
  /// The job's own inspection that it follows from.
  std::optional<std::int64_t> inspection;
  /// The machines that its job is for.
  Machines machines;
  /// Set where it would undo a tester's correction: a sentence that says so.
  std::string undoes_tester;

  [[nodiscard]] bool passed() const { return failures.empty() && meets_objective; }
};

/// Completes the proposal for a task that has changed the job in hand. It has no job if it has failures, or
/// if `changed` is null.
Proposal proposing(const JobInHand& hand, const Job* changed, Proposal proposal);

/// As the revision after the open one, with the dials that its sheet shows. An empty reason is filled in.
/// Throws NotVerified if it failed, and Conflict if it changes nothing.
Revision save_proposal(Shop& shop, const OpenJob& open, const Proposal& proposal, Authorship made);

}  // namespace cradle
