#pragma once

// Loads recorded inspections. Nothing here is measured again. Each function throws NotFound if there is no
// such job or inspection.

#include <string>
#include <vector>

#include "records/inspections.h"
#include "shop/shop.h"
#include "summaries/json/stored_inspection.h"
#include "summaries/render/report.h"

namespace cradle {

struct Findings {
  /// The inspection's sheet. Its data has the verdict and the grids.
  Report sheet;
  /// The proposed correction, or why there is none.
  Report correction_sheet;
  /// The job file with that correction, or empty.
  std::string corrected_text;
  /// What the 3D view draws. Only a recorded scan has one.
  std::string picture;
};

/// The findings of a recorded inspection, with what a page says above its sheets.
struct RecordedFindings : Findings {
  StoredInspection inspection;
  StoredCorrection correction;
};

/// Returns the job's inspections, oldest first.
std::vector<InspectionRecord> inspections_of(Shop& shop, std::int64_t job);
InspectionRecord load_inspection(Shop& shop, std::int64_t job, std::int64_t number);
RecordedFindings load_findings(Shop& shop, const InspectionRecord& inspection);
std::string load_picture(Shop& shop, const InspectionRecord& inspection);

/// Loads the whole result, and checks its digest.
StoredInspection load_stored_inspection(Shop& shop, const InspectionRecord& record);

}  // namespace cradle
