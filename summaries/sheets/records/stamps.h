#pragma once

// What the records add to a sheet when it is shown: its job and revision, its stamps and its link.

#include <optional>
#include <string>

#include "records/inspections.h"
#include "records/revisions.h"
#include "summaries/render/report.h"

namespace cradle {

/// Gives a stamp such as "DRAFT" or "SUPERSEDED by revision 3". The revision in force has none.
std::optional<std::string> stamp_of(const Revision& revision);

/// Marks a report made from a revision with the job, revision and status.
Report stamped(Report report, const Revision& revision);

/// A few letters that tell a revision from one of the same number in another database, or before a backup
/// was put back.
std::string paper_mark(const Revision& revision);

/// Adds the link for the QR code. Use it only for a sheet that shows nothing but this revision.
Report linked(Report report, const Revision& revision);

/// Marks settings that were calculated from a revision, but are not saved yet.
Report stamped_as_proposal(Report report, const Revision& revision);

/// Puts the job, revision and part on a sheet.
Report marked_with_part(Report sheet, const InspectionRecord& inspection);

/// Gives the stamp of a revision that is out of date, with the reasons.
std::string out_of_date_stamp(const Revision& revision);

/// Gives the stamp of a revision that was verified when it was saved, and is not today.
std::string fails_today_stamp(const Revision& revision);

}  // namespace cradle
