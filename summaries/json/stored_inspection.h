#pragma once

#include <map>
#include <string>

#include "core/json.h"
#include "jobs/targets/measured_part.h"

namespace cradle {

/// From the JSON of an inspection, of any release, and the summary of the revision that the part was cut to.
/// The part's name and machine are left for the caller.
MeasuredPart stored_part(const Json& result, const Summary& summary);

}  // namespace cradle
