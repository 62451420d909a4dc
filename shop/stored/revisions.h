#pragma once

#include <string>
#include <vector>

#include "jobs/job.h"
#include "records/revisions.h"
#include "records/set_ups.h"
#include "shop/shop.h"
#include "summaries/json/stored_summary.h"
#include "summaries/render/report.h"

namespace cradle {

// Loads stored revisions and their sheets. Nothing here is calculated again.

/// `listing_of` and `load_revision` throw NotFound if there is no such job or revision.
Listing listing_of(Shop& shop, std::int64_t job);
Revision load_revision(Shop& shop, const JobReference& reference);
/// Loads a revision for reading a job's history. It does not work out whether the sheet is out of date.
Revision revision_as_stored(Shop& shop, std::int64_t job, std::int64_t number);

/// The stored sheets, stamped.
Report summary_sheet_of(const Revision& revision);
Report blank_sheet_of(const Revision& revision);

/// The revision's "job" file as typed, its "pinned" one, or its "machine" file.
std::string file_of(const Revision& revision, const std::string& kind);

/// The units of the job's sheets.
Units units_of(const Calculation& calculation);

/// Returns the job's set-up records, oldest first.
std::vector<SetUpRecord> set_ups_of(Shop& shop, std::int64_t job);

/// The job that regenerates a revision's flanks: every setting held, and the blank as it was stored.
Job pinned_job_of(const Revision& revision);
/// Makes that job from its pinned text and its stored summary. `source` names it in messages.
Job pinned_job_from(const std::string& pinned_text, const StoredSummary& summary, const std::string& source);

}  // namespace cradle
