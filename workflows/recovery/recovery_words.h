#pragma once

// The names of a housing's values, and the warnings about a recovered part.

#include <string>

#include "core/diagnostic.h"
#include "workflows/recovery/recovery.h"

namespace cradle {

/// Returns a name such as "offset" or "gear's mounting distance".
std::string_view name_of(HousingValue value);
/// Returns a key such as "gear_mounting_distance".
std::string_view key_of(HousingValue value);
/// Prints an amount in millimetres or radians, with its unit.
std::string print_housing_value(HousingValue value, double amount, Units units);
/// Says where on the housing the value is measured.
std::string_view how_to_measure(HousingValue value);

/// Reports that the parts do not mesh at the given values, and names the value to blame if there is one.
Diagnostic mesh_disagreement(const MeshEvidence& mesh);

/// Returns a warning if a scanned part's place along its axis is uncertain.
Diagnostic place_warning(const Recovery& recovery, Member member);

/// Adds the warnings about one scanned member. A copy that is outside its tolerance is a failure if it is to
/// be cut, and otherwise a warning.
void warn_of_part(Recovery& recovery, Member member);

}  // namespace cradle
