#pragma once

// Measures how well the shop's scanner repeats, from several scans of one part.

#include "records/inspections.h"
#include "shop/opening/measured_parts.h"
#include "summaries/render/report.h"

namespace cradle {

/// The recorded scans that have this one's serial number, lot, stage and revision, and are not void.
std::vector<InspectionRecord> scans_of_same_part(Shop& shop, const InspectionRecord& chosen);

/// Reports how far those scans differ in each characteristic, beside its tolerance. With `save`, the result
/// becomes the uncertainty of the shop's scanner. Throws InputError if there are too few scans.
Report repeatability_of(Shop& shop, const InspectionReference& one_scan, bool save);

}  // namespace cradle
