#include "shop/stored/recheck.h"

#include <map>

#include "core/error.h"
#include "db/catalogue.h"
#include "db/rechecks.h"
#include "db/revisions.h"
#include "settings/calculating/summarize.h"
#include "shop/stored/revisions.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

const Message<> kSettingsRefusedToday{"settings-refused-today", "They are refused today."};

/// At most this many released sheets are checked while a user waits for their list.
constexpr std::int64_t kMostCheckedAtOnce = 25;

std::vector<FailedCheck> failed_checks_of(const Revision& revision) {
  std::vector<FailedCheck> failures;
  try {
    const Job job = pinned_job_of(revision);
    const Summary summary =
        job.source.locating([&] { return summarize(job.request, machines_of(revision.machine)); });
    for (const Check& check : summary.verification.checks) {
      if (!check.passed)
        failures.push_back({check.name(), check.detail, std::string(info_of(check.kind).key)});
    }
  } catch (const InputError& error) {
    failures.push_back(
        {"Settings", kSettingsRefusedToday().then(error.diagnostic().cause_only()), "settings"});
  }
  return failures;
}

}  // namespace

std::vector<FailedCheck> recheck(Connection& database, const Revision& revision) {
  if (auto known = failures_today(database, revision.job.id, revision.number)) return std::move(*known);
  std::vector<FailedCheck> failures = failed_checks_of(revision);
  try {
    if (!database.read_only()) store_failures_today(database, revision.job.id, revision.number, failures);
  } catch (const SystemError&) {
    return failures;  // A full or busy disk must not stop a reprint. The revision is checked again next time.
  }
  return failures;
}

bool is_verified_today(Shop& shop, const Listing& job) {
  return job.verified && shop.use([&](Connection& database) {
    if (const auto known = failures_today(database, job.id, job.revision)) return known->empty();
    try {
      return recheck(database, load_revision(database, {.job = job.id, .revision = job.revision})).empty();
    } catch (const Damaged&) {
      return false;
    }
  });
}

FailingSheets failing_sheets(Shop& shop, std::int64_t limit) {
  return shop.use([&](Connection& database) {
    FailingSheets found;
    // The sheets are kept by falling job number. A database that cannot be written keeps no result, so the
    // failures that are found now are listed too.
    std::map<std::int64_t, Revision, std::greater<>> failing;
    const auto add = [&](const JobReference& reference, std::vector<FailedCheck> failures) {
      if (failures.empty()) return;
      Revision& sheet = failing[reference.job];
      sheet.job = listing_of(database, reference.job);
      sheet.number = reference.revision.value();
      sheet.fails_today = std::move(failures);
    };
    std::vector<JobReference> waiting =
        released_rechecks(database, Rechecked::waiting, kMostCheckedAtOnce + 1);
    found.is_incomplete = std::ssize(waiting) > kMostCheckedAtOnce;
    if (found.is_incomplete) waiting.pop_back();
    for (const JobReference& reference : waiting) {
      try {
        add(reference, recheck(database, load_revision(database, reference)));
      } catch (const Damaged& damage) {
        add(reference, {{"Stored bytes", damage.diagnostic(), "stored_bytes"}});
      }
    }
    for (const JobReference& reference : released_rechecks(database, Rechecked::failed, limit + 1))
      add(reference, failures_today(database, reference.job, reference.revision.value())
                         .value_or(std::vector<FailedCheck>()));
    for (auto& [job, sheet] : failing) {
      found.more = std::ssize(found.sheets) == limit;
      if (found.more) break;
      found.sheets.push_back(std::move(sheet));
    }
    return found;
  });
}

bool recheck_next(Shop& shop) {
  return shop.use([](Connection& database) {
    std::vector<JobReference> next = released_rechecks(database, Rechecked::waiting, 1);
    if (next.empty()) next = waiting_rechecks(database, 1);
    if (next.empty() || database.read_only()) return false;
    const Revision revision = load_revision(database, next.front());
    store_failures_today(database, revision.job.id, revision.number, failed_checks_of(revision));
    return true;
  });
}

}  // namespace cradle
