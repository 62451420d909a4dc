#pragma once

// Searches the stored jobs.

#include "records/queries.h"
#include "shop/shop.h"

namespace cradle {

FoundJobs find_jobs(Shop& shop, const JobQuery& query);

bool has_jobs(Shop& shop);

}  // namespace cradle
