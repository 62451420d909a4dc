#pragma once

#include "db/file/connection.h"
#include "records/shop_records.h"

namespace cradle {

/// All or none. Names are matched without case and accents. Throws Conflict if a name is taken by a cutter
/// with other values and `replace` is false. Returns how many are new or changed.
std::int64_t store_cutters(Connection& database, const std::vector<StoredCutter>& cutters, bool replace);
/// Throws NotFound.
void remove_cutter(Connection& database, const std::string& name);
/// By name.
std::vector<StoredCutter> all_cutters(Connection& database);

/// Of the jobs in use, by job. Each `cutter` is without case and accents.
std::vector<BladeInUse> blades_in_use(Connection& database);

/// The values that a cutter has now, or null if it is removed. Empty if it has never been replaced or
/// removed.
std::optional<Json> changed_cutter(Connection& database, const std::string& name);

}  // namespace cradle
