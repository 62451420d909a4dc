#pragma once

#include <vector>

#include "db/file/connection.h"
#include "db/records.h"

namespace cradle {

/// Returns the inspection's number.
std::int64_t record_inspection(Connection& database, const InspectedPart& part,
                               const InspectionResult& result);

/// Oldest first.
std::vector<InspectionRecord> inspections_of(Connection& database, std::int64_t job);
InspectionRecord load_inspection(Connection& database, std::int64_t job, std::int64_t number);
InspectionResult load_result(Connection& database, std::int64_t job, std::int64_t number);

}  // namespace cradle
