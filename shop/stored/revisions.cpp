#include "shop/stored/revisions.h"

#include <utility>

#include "core/error.h"
#include "core/text.h"
#include "db/catalogue.h"
#include "db/revisions.h"
#include "db/set_ups.h"
#include "jobs/files/job_file.h"
#include "shop/stored/out_of_date.h"
#include "shop/stored/recheck.h"
#include "summaries/json/stored_summary.h"
#include "summaries/render/stored_sheet.h"
#include "summaries/sheets/records/stamps.h"

namespace cradle {
namespace {

const Message<> kSheetFailsToday{
    "sheet-fails-today",
    "This sheet is as it was stored, and passed the checks of its day. It fails today's."};
const Message<Text> kRevisionFileUnknown{"revision-file-unknown", "{} is not one of a revision's files.",
                                         "Use job, pinned or machine."};

}  // namespace

Listing listing_of(Shop& shop, std::int64_t job) {
  return shop.use([&](Connection& database) { return listing_of(database, job); });
}

Revision load_revision(Shop& shop, const JobReference& reference) {
  return shop.use(
      [&](Connection& database) { return as_it_stands(database, load_revision(database, reference)); });
}

Revision revision_as_stored(Shop& shop, std::int64_t job, std::int64_t number) {
  return shop.use(
      [&](Connection& database) { return load_revision(database, {.job = job, .revision = number}); });
}

Report summary_sheet_of(const Revision& revision) {
  Report sheet = linked(stamped(sheet_from(revision.summary_sheet), revision), revision);
  sheet.data.set("out_of_date", worded(revision.out_of_date));
  if (!revision.out_of_date.empty()) sheet.stamps.push_back(out_of_date_stamp(revision));
  if (revision.fails_today.empty()) return sheet;

  sheet.stamps.insert(sheet.stamps.begin(), fails_today_stamp(revision));
  const Note why = note_of(kSheetFailsToday().then(in_one(failure_diagnostics(revision.fails_today))),
                           units_of(revision), true);
  for (Page& page : sheet.pages) {
    if (page.title == "Verification") page.blocks.insert(page.blocks.begin(), why);
  }
  enter_failures_today(sheet.data, revision.fails_today);
  return sheet;
}

Report blank_sheet_of(const Revision& revision) {
  return linked(stamped(sheet_from(revision.blank_sheet), revision), revision);
}

std::string file_of(const Revision& revision, const std::string& kind) {
  const std::string word = lower_case(trimmed(kind));
  if (word == "job") return revision.job_text;
  if (word == "pinned") return revision.pinned_text;
  if (word == "machine") return revision.machine.text;
  throw InputError(kRevisionFileUnknown(in_quotes(kind)));
}

Units units_of(const Calculation& calculation) {
  try {
    return read_job(calculation.pinned_text, "", true).request.units;
  } catch (const InputError&) {
    return Units::mm;  // a revision is still shown if its job is refused today
  }
}

std::vector<SetUpRecord> set_ups_of(Shop& shop, std::int64_t job) {
  return shop.use([&](Connection& database) { return set_ups_of(database, listing_of(database, job).id); });
}

Job pinned_job_from(const std::string& pinned_text, const StoredSummary& summary, const std::string& source) {
  Job job = read_job(pinned_text, source, true);
  job.request.kept = summary.blank();
  return job;
}

Job pinned_job_of(const Revision& revision) {
  return pinned_job_from(revision.pinned_text, StoredSummary(revision), revision.name());
}

}  // namespace cradle
