#pragma once

#include <optional>
#include <string>

#include "records/job_records.h"
#include "summaries/render/report.h"

namespace cradle {

/// "DRAFT", "SUPERSEDED by revision 3" and the like. Nothing for the revision in force.
std::optional<std::string> stamp_of(const Revision& revision);

/// Marks a report made from a revision with the job, revision and status.
Report stamped(Report report, const Revision& revision);

/// A few letters that tell a revision from one of the same number in another database, or before a backup
/// was put back.
std::string paper_mark(const Revision& revision);

/// With the link that its QR code has, for a sheet that shows nothing but this revision.
Report linked(Report report, const Revision& revision);

/// Marks settings that follow from a revision but are none yet.
Report stamped_as_proposal(Report report, const Revision& revision);

/// Puts the job, revision and part on a sheet.
Report marked_with_part(Report sheet, const InspectionRecord& inspection);

/// For a revision that has reasons to be so.
std::string out_of_date_stamp(const Revision& revision);

/// For a revision that was verified when it was saved, and is not today.
std::string fails_today_stamp(const Revision& revision);

}  // namespace cradle
