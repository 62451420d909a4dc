#pragma once

#include <string>

#include "workflows/recovery/recovery.h"

namespace cradle {

/// "offset", "gear's mounting distance".
std::string_view name_of(HousingValue value);
/// "gear_mounting_distance".
std::string_view key_of(HousingValue value);
/// With its unit.
std::string print_housing_value(HousingValue value, double amount, Units units);
/// Where on the housing to measure it.
std::string_view how_to_measure(HousingValue value);

/// For given values with which the parts do not mesh.
std::string mesh_disagreement(const MeshEvidence& mesh, Units units);

/// Why a scanned part's place along its axis is in doubt, or empty.
std::string place_in_doubt(const Recovery& recovery, Member member);

/// Adds what is in doubt about one scanned member to the warnings, and a copy that is not within its
/// tolerance to those or, if it is to be cut, to the failures.
void warn_of_part(Recovery& recovery, Member member);

}  // namespace cradle
