#pragma once

#include <vector>

#include "records/shop_records.h"
#include "summaries/render/report.h"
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

Table inspections_table(const std::vector<InspectionRecord>& inspections);
Table events_table(const std::vector<JobEvent>& events);

Table set_ups_table(const std::vector<SetUpRecord>& set_ups, Units units);
Json set_up_json(const SetUpRecord& set_up);

/// For each member, charts of its last parts' form, thickness, pitch and runout, with signs, dates and
/// limits.
std::vector<Block> inspection_trend(const std::vector<InspectionRecord>& inspections);

Report history_report(const History& history);

/// Who made a revision, when and why, with its job file.
Report revision_report(const Revision& revision);

Json inspection_json(const InspectionRecord& inspection);

/// The answer to saving or releasing: id, revision, status and verified.
Json standing_json(const Revision& revision);

}  // namespace cradle
