#include "shop/release.h"

#include "db/revisions.h"

namespace cradle {

Revision release_revision(Shop& shop, const JobReference& reference, const std::string& author) {
  return shop.use([&](Connection& database) {
    const JobReference seen = load_revision(database, reference).reference();
    release_revision(database, seen, author);
    return load_revision(database, seen);
  });
}

bool can_release(const Revision& revision) {
  return revision.verified && revision.job.status != "archived" &&
         revision.number > revision.job.released_revision.value_or(0);
}

Revision set_archived(Shop& shop, std::int64_t job, bool archived, const std::string& author) {
  return shop.use([&](Connection& database) {
    set_archived(database, job, archived, author);
    return load_revision(database, {.job = job});
  });
}

}  // namespace cradle
