#include "shop/jobs/release.h"

#include "core/error.h"
#include "db/revisions.h"
#include "shop/stored/out_of_date.h"
#include "shop/stored/recheck.h"

namespace cradle {
namespace {

const Message<Count, Count, Diagnostic> kReleaseFailsToday{
    "release-fails-today", "Revision {} of job {} fails today's checks, so it cannot be released. {}",
    "Revise the job."};

}  // namespace

Revision release_revision(Shop& shop, const JobReference& reference, const std::string& author) {
  return shop.use([&](Connection& database) {
    const Revision revision = load_revision(database, reference);
    if (const std::vector<FailedCheck> failures = recheck(database, revision); !failures.empty()) {
      throw Conflict(
          kReleaseFailsToday(revision.number, revision.job.id, in_one(failure_diagnostics(failures))));
    }
    const JobReference seen = revision.reference();
    release_revision(database, seen, author);
    return as_it_stands(database, load_revision(database, seen));
  });
}

bool can_release(const Revision& revision) {
  return revision.is_verified_today() && revision.job.status != "archived" &&
         revision.number > revision.job.released_revision.value_or(0);
}

Revision set_archived(Shop& shop, std::int64_t job, bool archived, const std::string& author) {
  return shop.use([&](Connection& database) {
    set_archived(database, job, archived, author);
    return as_it_stands(database, load_revision(database, {.job = job}));
  });
}

}  // namespace cradle
