#pragma once

#include <string>
#include <utility>
#include <vector>

#include "settings/summary.h"

namespace cradle {

/// One calculated set of each kind, with a name: Formate and generated gears, spiral bevel and Zerol sets,
/// shaft angles from 25° to 155°, a completed pinion, one cut with no tilt by curved blades with Toprem, and
/// both hands.
const std::vector<std::pair<std::string, Summary>>& gear_kinds();

/// The `gear_kinds` and sets from job files: inch jobs, a high ratio, and pinions whose cutters are barely
/// tilted.
const std::vector<std::pair<std::string, Summary>>& kinds_and_jobs();

const Summary& kind_named(std::string_view name);

}  // namespace cradle
