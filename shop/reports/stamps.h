#pragma once

#include <optional>
#include <string>

#include "db/records.h"
#include "summaries/render/report.h"

namespace cradle {

/// "DRAFT", "SUPERSEDED by revision 3" and the like. Nothing for the revision in force.
std::optional<std::string> stamp_of(const Revision& revision);

/// Marks a report made from a revision with the job, revision and status.
Report stamped(Report report, const Revision& revision);

/// Marks settings that follow from a revision but are none yet.
Report stamped_as_proposal(Report report, const Revision& revision);

/// Puts the job, revision and part on a sheet.
Report marked_with_part(Report sheet, const InspectionRecord& inspection);

}  // namespace cradle
