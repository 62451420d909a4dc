#pragma once

// Turns what an inspected part shows into a correction of the job's latest revision.

#include <string>

#include "core/diagnostic.h"
#include "records/inspections.h"
#include "records/revisions.h"
#include "shop/jobs/proposal.h"
#include "shop/stored/part_machine.h"
#include "workflows/inspection/job_correction.h"

namespace cradle {

/// The latest revision of a stored job, ready to take what a part shows of the machine that cut it.
struct JobToCorrect {
  OpenJob open;
  JobInHand hand;
  /// Says why no correction from that part can be saved, if none can. The job is then the revision that the
  /// part was cut to.
  Diagnostic obstacle;
};
/// `cut_to` is the revision that the part was cut to. The job is moved, if the machine is not its own.
JobToCorrect job_to_correct(Shop& shop, const OpenJob& cut_to, Member member, const PartMachine& machine);

/// Warns if the part may have been cut before its machine last changed. Otherwise the result is empty.
Diagnostic warning_about_period(const JobToCorrect& job, Member member, const std::string& cut_at);

/// The proposal of a correction, with this inspection as its reason if it was recorded.
Proposal proposal_to_correct(const JobToCorrect& job, Member member, const JobCorrection& correction,
                             std::optional<std::int64_t> inspection);

/// Saves what a recorded part shows, as the job's next revision on the machine that cut it. An empty reason
/// is filled in. Throws Conflict if that changes nothing, or cannot be trusted.
Revision save_correction(Shop& shop, const InspectionRecord& inspection, const Authorship& made);

}  // namespace cradle
