#include "shop/stored/revisions.h"

#include <algorithm>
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
  sheet.data.set("out_of_date", revision.out_of_date);
  if (!revision.out_of_date.empty()) sheet.stamps.push_back(out_of_date_stamp(revision));
  if (revision.fails_today.empty()) return sheet;

  sheet.stamps.insert(sheet.stamps.begin(), fails_today_stamp(revision));
  const Note why{"This sheet is as it was stored, and passed the checks of its day. It fails today's. " +
                     failures_in_words(revision.fails_today),
                 true};
  for (Page& page : sheet.pages) {
    if (page.title == "Verification") page.blocks.insert(page.blocks.begin(), why);
  }
  // A program that reads the verdict must get today's.
  Json verification = sheet.data["verification"];
  Json checks = Json::array();
  for (const Json& check : verification["checks"].items()) {
    if (std::ranges::count(revision.fails_today, check["name"].string(), &FailedCheck::name) == 0)
      checks.add(check);
  }
  for (const FailedCheck& check : revision.fails_today)
    checks.add(Json::object()
                   .set("name", check.name)
                   .set("passed", false)
                   .set("detail", check.detail)
                   .set("keys", Json::array()));
  sheet.data.set("verification", verification.set("passed", false).set("checks", checks));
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
  throw InputError(in_quotes(kind) + " is not one of a revision's files. Use job, pinned or machine.");
}

std::vector<std::string> warnings_on(const Report& sheet) { return sheet.data["warnings"].strings(); }

std::vector<SetUpRecord> set_ups_of(Shop& shop, std::int64_t job) {
  return shop.use([&](Connection& database) { return set_ups_of(database, listing_of(database, job).id); });
}

Job pinned_job_from(const std::string& pinned_text, const Json& summary, const std::string& source) {
  Job job = read_job(pinned_text, source, true);
  job.request.kept = stored_blank(summary);
  return job;
}

Job pinned_job_of(const Revision& revision) {
  return pinned_job_from(revision.pinned_text, Json::parse(revision.summary), revision.name());
}

}  // namespace cradle
