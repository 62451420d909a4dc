#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/diagnostic.h"
#include "jobs/job.h"
#include "records/revisions.h"
#include "shop/opening/machine_assignment.h"
#include "shop/shop.h"
#include "summaries/render/report.h"

namespace cradle {

/// A job and its machines, ready for any task that needs the flanks.
struct OpenJob {
  Job job;
  Machines machines;
  /// The revision, if the job is a stored one. `job` is then the revision's pinned job, with its blank kept.
  std::optional<Revision> stored;
  /// What whoever opened it should know.
  Diagnostics warnings;
  /// The targets of another revision, if a part that was cut to this one is judged against those.
  std::optional<ByMember<Target>> judged_against;
};

/// The revision's blank, if `design` is the revision's: as typed, as pinned, or as a correction writes it.
std::optional<Blank> blank_to_keep(const Design& design, const Revision& revision);

OpenJob open_revision(const Revision& revision);

/// The revision's job as it would be calculated today, on the chosen machines or else its own. A verified one
/// keeps its flanks. Another is calculated afresh as it was typed.
PlacedJob revision_on(Shop& shop, const Revision& revision, const MachineChoice& choice);

/// A job for a task to change, and its summary.
struct JobInHand : PlacedJob {
  Summary summary;
};
/// Every task that changes a job starts here. A stored job has its machines as they are today, and its dials
/// calculated from all that is known today. Throws as `regenerate` does.
JobInHand job_in_hand(Shop& shop, const OpenJob& open, Cuts cuts = Cuts::all,
                      const MachineChoice& choice = {});

/// This release's warnings about an older revision. The revision itself stays as it was stored.
Diagnostics warnings_about(Shop& shop, const Revision& revision);

/// Opens a stored revision. If a chosen machine is not the revision's own, the result is the job as
/// `revision_on` gives it, and has no stored revision.
OpenJob open_stored_job(Shop& shop, const JobReference& reference, const MachineChoice& choice = {});

/// The job's summary. For a stored job it throws SystemError unless that is the one that was stored, so
/// every task on the flanks starts here.
Summary regenerate(const OpenJob& open, Cuts cuts = Cuts::finishing);

/// The report with the stored job's number, revision and status on it. A job file's is left as it is.
Report marked(const OpenJob& open, Report report);

/// The revision that a result would follow in the job's history. Throws InputError if there is none, or the
/// job is archived.
const Revision& revision_in_use(const OpenJob& open);

}  // namespace cradle
