#pragma once

#include <string>
#include <vector>

#include "db/inspections.h"
#include "db/printed_values.h"
#include "db/revisions.h"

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
};

History history_of(Connection& database, std::int64_t job);

Table changes_table(const std::string& title, const std::vector<PrintedChange>& changes);
Table inspections_table(const std::vector<InspectionRecord>& inspections);
Table events_table(const std::vector<JobEvent>& events);

/// The largest deviation and the RMS of each inspection in turn, one chart a member.
Figures inspection_trend(const std::vector<InspectionRecord>& inspections);

Report history_report(const History& history);

/// Who made a revision, when and why, with its job file.
Report revision_report(const Revision& revision);

/// The answer to saving or releasing: id, revision, status and verified.
Json standing_json(const Revision& revision);

}  // namespace cradle
