#pragma once

#include "records/job_records.h"
#include "shop/shop.h"
#include "summaries/render/report.h"

namespace cradle {

/// For the customer: the part, and each characteristic's nominal, limits and actual value. It has no machine,
/// setting, note or file of the shop's, and claims no grade. Throws Conflict if the shop has no name yet.
Report certificate_of(Shop& shop, const InspectionRecord& inspection);

}  // namespace cradle
