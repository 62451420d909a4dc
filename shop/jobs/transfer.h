#pragma once

// Carries a job from one database to another.

#include <string>
#include <string_view>

#include "core/json.h"
#include "records/admin.h"
#include "shop/shop.h"

namespace cradle {

/// A job with all its revisions, inspections, set-ups and events, as one JSON file.
std::string export_job(Shop& shop, std::int64_t job);

/// Stores an exported job, or adds to it what is new. `as_copy` makes a separate job in any case.
/// Throws InputError, naming `source`, for a file that is damaged, edited or from a newer release.
Imported import_job(Shop& shop, std::string_view bytes, const std::string& source, bool as_copy = false);

Json imported_json(const Imported& imported);

}  // namespace cradle
