#include "shop/jobs/history.h"

#include "core/text.h"
#include "db/catalogue.h"
#include "db/inspections.h"
#include "db/rechecks.h"
#include "db/revisions.h"
#include "db/set_ups.h"
#include "shop/jobs/set_up.h"
#include "shop/stored/inspections.h"
#include "shop/stored/machines.h"
#include "shop/stored/revisions.h"

namespace cradle {
namespace {

History stored_history(Connection& database, std::int64_t job) {
  History history;
  database.read([&] {
    history = {.job = listing_of(database, job),
               .inspections = inspections_of(database, job),
               .events = events_of(database, job),
               .set_ups = set_ups_of(database, job)};
    for (std::int64_t number = 1; number <= history.job.revision; ++number) {
      RevisionStep step{load_revision(database, {.job = job, .revision = number})};
      step.revision.fails_today = failures_today(database, job, number).value_or(std::vector<FailedCheck>());
      step.revision.summary_sheet = std::string();
      step.revision.blank_sheet = std::string();
      history.revisions.push_back(std::move(step));
    }
  });
  return history;
}

std::vector<PrintedColumn> values_to_follow(const Revision& revision) {
  const JobFacts& facts = revision.facts;
  std::vector<PrintedColumn> columns = {{"Job",
                                         {{"", "Name", facts.name},
                                          {"", "Part number", facts.part_number},
                                          {"", "Customer", facts.customer},
                                          {"", "Notes", replaced(facts.notes, "\n", " ")},
                                          {"", "Machine", revision.machine.name}}}};
  if (const std::string gear = machines_of(revision.machine).gear.name; gear != revision.machine.name)
    columns.front().values.push_back({"", "Gear's machine", gear});
  for (PrintedColumn& column : cuts_and_blank_of(revision)) columns.push_back(std::move(column));
  return columns;
}

}  // namespace

std::vector<PrintedChange> changes_from(const Revision& earlier, const Revision& later) {
  return changes_between(values_to_follow(earlier), values_to_follow(later));
}

History history_of(Shop& shop, std::int64_t job) {
  History history = shop.use([&](Connection& database) { return stored_history(database, job); });
  history.units = pinned_job_of(history.revisions.back().revision).request.units;
  std::vector<PrintedColumn> before;
  for (RevisionStep& step : history.revisions) {
    std::vector<PrintedColumn> after = values_to_follow(step.revision);
    if (step.revision.number > 1) step.changes = changes_between(before, after);
    before = std::move(after);
  }
  return history;
}

}  // namespace cradle
