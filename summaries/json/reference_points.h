#pragma once

#include <optional>
#include <string>

#include "core/json.h"
#include "jobs/job.h"
#include "settings/summary.h"

namespace cradle {

/// Five points of each flank of the design. A revision stores them in its summary, under "witness", so that
/// a later release can prove that it still regenerates the same flanks.
Json reference_points_json(const GearSet& set);

/// The first value in which `summary` differs from a stored one by more than 0.1 µm on the flank, in words;
/// or nothing. Compared are each finishing cut's blade and basic settings, both thicknesses, and the witness
/// points. A revision that has none is held to its ease-off and its roots.
std::optional<std::string> difference_from_stored(const Json& stored, const Job& job, const Summary& summary);

}  // namespace cradle
