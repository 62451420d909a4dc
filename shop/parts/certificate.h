#pragma once

#include "records/inspections.h"
#include "shop/shop.h"
#include "summaries/render/report.h"

namespace cradle {

/// The inspection's certificate, for the customer. Throws Conflict if the inspection is void, or the shop has
/// no name yet.
Report certificate_of(Shop& shop, const InspectionRecord& inspection);

}  // namespace cradle
