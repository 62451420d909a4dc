#include "shop/release.h"

#include "db/revisions.h"
#include "shop/floor/out_of_date.h"

namespace cradle {

Revision release_revision(Shop& shop, const JobReference& reference, const std::string& author) {
  return shop.use([&](Connection& database) {
    const JobReference seen = load_revision(database, reference).reference();
    release_revision(database, seen, author);
    return with_out_of_date(database, load_revision(database, seen));
  });
}

bool can_release(const Revision& revision) {
  return revision.verified && revision.job.status != "archived" &&
         revision.number > revision.job.released_revision.value_or(0);
}

Revision set_archived(Shop& shop, std::int64_t job, bool archived, const std::string& author) {
  return shop.use([&](Connection& database) {
    set_archived(database, job, archived, author);
    return with_out_of_date(database, load_revision(database, {.job = job}));
  });
}

}  // namespace cradle
