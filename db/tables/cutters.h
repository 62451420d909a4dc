#pragma once

// The cutters of the shop's crib, and the blades that its jobs use.

#include "db/file/connection.h"
#include "records/cutters.h"

namespace cradle {

/// Stores all of the cutters or none, and returns how many are new or changed. Names are matched ignoring
/// case and accents. Throws Conflict if a name is taken by a cutter with other values and `replace` is false.
std::int64_t store_cutters(Connection& database, const std::vector<StoredCutter>& cutters, bool replace);
/// Throws NotFound if the crib has no such cutter.
void remove_cutter(Connection& database, const std::string& name);
/// Returns the cutters in the order of their names.
std::vector<StoredCutter> all_cutters(Connection& database);

/// The blades of the jobs that are not archived. Each `cutter` name is folded, so it has no case or accents.
std::vector<BladeInUse> blades_in_use(Connection& database);

/// The values that a cutter has now, or null if it is removed. Empty if it has never been replaced or
/// removed.
std::optional<Json> changed_cutter(Connection& database, const std::string& name);

}  // namespace cradle
