#pragma once

// Gathers a job's history, with what changed in each revision.

#include <vector>

#include "records/revisions.h"
#include "shop/shop.h"
#include "summaries/sheets/printed_values.h"
#include "summaries/sheets/records/history_report.h"

namespace cradle {

/// Lists the changes to the job's names, then to each dial, and then to the blank.
std::vector<PrintedChange> changes_from(const Revision& earlier, const Revision& later);

History history_of(Shop& shop, std::int64_t job);

}  // namespace cradle
