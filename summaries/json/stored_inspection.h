#pragma once

#include <map>
#include <string>

#include "core/json.h"
#include "workflows/inspection/measured_part.h"

namespace cradle {

/// From the JSON of an inspection, of any release, and the summary of the revision that the part was cut to.
/// The part's name and machine are left for the caller.
MeasuredPart stored_part(const Json& result, const Summary& summary,
                         const std::map<std::string, Setup>& as_set);

/// Dials by a cut's table, as an inspection's `as_set` has them.
std::map<std::string, Setup> stored_dials(const Json& by_table);
Json dials_json(const std::map<std::string, Setup>& dials);

}  // namespace cradle
