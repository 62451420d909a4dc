#pragma once

#include <string>
#include <vector>

#include "jobs/job.h"
#include "records/shop_records.h"
#include "shop/shop.h"
#include "summaries/render/report.h"

namespace cradle {

// Looking at a stored revision. Nothing here is calculated again.

/// Both throw NotFound.
Listing listing_of(Shop& shop, std::int64_t job);
Revision load_revision(Shop& shop, const JobReference& reference);
/// For reading a job's history. It does not work out whether the sheet is out of date.
Revision revision_as_stored(Shop& shop, std::int64_t job, std::int64_t number);

/// The stored sheets, stamped.
Report summary_sheet_of(const Revision& revision);
Report blank_sheet_of(const Revision& revision);

/// The revision's "job" file as typed, its "pinned" one, or its "machine" file.
std::string file_of(const Revision& revision, const std::string& kind);

std::vector<std::string> warnings_on(const Report& sheet);

/// Oldest first.
std::vector<SetUpRecord> set_ups_of(Shop& shop, std::int64_t job);

/// The job that regenerates a revision's flanks: every setting held, and the blank as it was stored.
Job pinned_job_of(const Revision& revision);
/// The same from its parts. `source` names it in messages.
Job pinned_job_from(const std::string& pinned_text, const Json& summary, const std::string& source);

}  // namespace cradle
