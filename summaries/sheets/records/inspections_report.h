#pragma once

#include <string>
#include <vector>

#include "records/shop_records.h"
#include "summaries/render/report.h"

namespace cradle {

/// A page of inspections. Its CSV has a row for each, with every characteristic and its limits in
/// micrometres.
Report inspections_report(const InspectionQuery& query, const FoundInspections& found);

/// The same as a Q-DAS transfer file, in millimetres and oldest first. Parts that differ in their job,
/// revision, member, stage, machine or limits are parts of their own there. Text that is cut to the format's
/// lengths warns.
std::string dfq_text(const FoundInspections& found, std::vector<std::string>& warnings);

}  // namespace cradle
