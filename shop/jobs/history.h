#pragma once

#include <vector>

#include "shop/shop.h"
#include "summaries/sheets/printed_values.h"
#include "summaries/sheets/records/history_report.h"

namespace cradle {

/// The job's names, then dial by dial, then the blank.
std::vector<PrintedChange> changes_from(const Revision& earlier, const Revision& later);

History history_of(Shop& shop, std::int64_t job);

}  // namespace cradle
