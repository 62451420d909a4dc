#pragma once

#include <vector>

#include "shop/crib/crib.h"

namespace cradle {

/// A row for each cutter, from its name to its jobs.
Table crib_table(const std::vector<ListedCutter>& cutters, Units units);

/// Its CSV can be imported again.
Report crib_report(const std::vector<ListedCutter>& cutters, Units units = Units::mm);

}  // namespace cradle
