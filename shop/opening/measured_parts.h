#pragma once

// Loads recorded inspections as measured parts, for corrections, masters and learning.

#include <map>
#include <string_view>

#include "records/inspections.h"
#include "shop/shop.h"
#include "summaries/render/report.h"
#include "workflows/inspection/measured_part.h"

namespace cradle {

/// "@12/3" is inspection 3 of job 12.
struct InspectionReference {
  std::int64_t job = 0;
  std::int64_t number = 0;
};
/// Reads "@12/3". With a `job`, a bare number is one of that job's inspections. Throws InputError for
/// anything else.
InspectionReference read_inspection_reference(std::string_view typed, std::optional<std::int64_t> job = {});

PartHistory history_of_part(const InspectionRecord& inspection);

/// Throws Conflict if the inspection is void, or has a warning about its part that nobody has settled.
void require_trusted(const InspectionRecord& inspection);

/// Loads inspected parts, and regenerates each revision once. Use it within the shop's `calculate`.
class PartLoader {
 public:
  explicit PartLoader(Shop& shop) : shop_(shop) {}

  MeasuredPart load(const InspectionRecord& inspection);
  MeasuredPart load(const InspectionReference& reference);

 private:
  Shop& shop_;
  std::map<std::pair<std::int64_t, std::int64_t>, Summary> summaries_;
};

/// The difference between two inspections, of any jobs.
Report compare_inspections(Shop& shop, const InspectionReference& first, const InspectionReference& second);

}  // namespace cradle
