#pragma once

#include <vector>

#include "db/shop_records.h"
#include "shop/shop.h"
#include "summaries/sheets/printed_values.h"

namespace cradle {

struct RevisionStep {
  /// Without its sheets.
  Revision revision;
  /// From the revision before: the job's names, then dial by dial, then the blank.
  std::vector<PrintedChange> changes;
};

/// Oldest first.
struct History {
  Listing job;
  std::vector<RevisionStep> revisions;
  std::vector<InspectionRecord> inspections;
  std::vector<JobEvent> events;
  std::vector<SetUpRecord> set_ups;
  /// Of the latest revision.
  Units units = Units::mm;
};

/// The job's names, then dial by dial, then the blank.
std::vector<PrintedChange> changes_from(const Revision& earlier, const Revision& later);

History history_of(Shop& shop, std::int64_t job);

}  // namespace cradle
