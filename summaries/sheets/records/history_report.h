#pragma once

// The sheets for a stored job: its history, and one revision's details.

#include <vector>

#include "records/inspections.h"
#include "records/revisions.h"
#include "records/set_ups.h"
#include "summaries/render/report.h"
#include "summaries/sheets/printed_values.h"

namespace cradle {

struct RevisionStep {
  /// The revision is loaded without its sheets.
  Revision revision;
  /// What changed since the revision before: the job's names, then the dials, then the blank.
  std::vector<PrintedChange> changes;
};

/// Everything that has happened to a job. Each list has its oldest entry first.
struct History {
  Listing job;
  std::vector<RevisionStep> revisions;
  std::vector<InspectionRecord> inspections;
  std::vector<JobEvent> events;
  std::vector<SetUpRecord> set_ups;
  /// The units of the latest revision.
  Units units = Units::mm;
};

Table inspections_table(const std::vector<InspectionRecord>& inspections);
Table events_table(const std::vector<JobEvent>& events);

Table set_ups_table(const std::vector<SetUpRecord>& set_ups, Units units);
Json set_up_json(const SetUpRecord& set_up);

/// Charts each member's latest parts: their form, thickness, pitch and runout, with signs, dates and
/// limits.
std::vector<Block> inspection_trend(const std::vector<InspectionRecord>& inspections);

Report history_report(const History& history);

/// Shows who made a revision, when and why, with its job file.
Report revision_report(const Revision& revision, Units of_job);

Json inspection_json(const InspectionRecord& inspection);

/// The answer to saving or releasing: id, revision, status and verified.
Json standing_json(const Revision& revision);

}  // namespace cradle
