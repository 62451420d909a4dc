#include "shop/stored/find_jobs.h"

#include "db/catalogue.h"
#include "db/query.h"

namespace cradle {

FoundJobs find_jobs(Shop& shop, const JobQuery& query) {
  return shop.use([&](Connection& database) { return find_jobs(database, query); });
}

bool has_jobs(Shop& shop) {
  return shop.use([&](Connection& database) { return has_jobs(database); });
}

}  // namespace cradle
