#pragma once

#include <string>
#include <vector>

#include "records/job_records.h"
#include "shop/shop.h"
#include "summaries/render/report.h"

namespace cradle {

struct Findings {
  /// Its data is the JSON of `cradle compare`, which has the verdict and the grids.
  Report sheet;
  /// The proposed correction, or why there is none.
  Report correction_sheet;
  /// The job file with that correction, or empty.
  std::string corrected_text;
  /// What the 3D view draws. Only a recorded scan has one.
  std::string picture;
};

/// Oldest first. These throw NotFound.
std::vector<InspectionRecord> inspections_of(Shop& shop, std::int64_t job);
InspectionRecord load_inspection(Shop& shop, std::int64_t job, std::int64_t number);
Findings load_findings(Shop& shop, const InspectionRecord& inspection);
std::string load_picture(Shop& shop, const InspectionRecord& inspection);

/// The JSON of `cradle compare`, as it was recorded.
Json comparison_on_record(Shop& shop, const InspectionRecord& record);

}  // namespace cradle
