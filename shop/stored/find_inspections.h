#pragma once

// Searches the inspections of all jobs.

#include <functional>
#include <string>
#include <vector>

#include "records/queries.h"
#include "shop/filters.h"
#include "shop/shop.h"

namespace cradle {

const std::vector<FilterField<InspectionQuery>>& inspection_fields();

/// `typed` gives the text for a key. An export has every inspection that matches, unless it is given a limit.
/// Throws InputError with the field's key.
InspectionQuery read_inspection_query(const std::function<std::string(const std::string&)>& typed,
                                      bool for_export = false);

FoundInspections find_inspections(Shop& shop, const InspectionQuery& query);

}  // namespace cradle
