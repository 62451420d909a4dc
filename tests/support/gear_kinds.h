#pragma once

#include <string>
#include <utility>
#include <vector>

#include "settings/summary.h"

namespace cradle {

/// One calculated set of each kind, with a name: Formate and generated gears, a spiral bevel, shaft angles of
/// 60° and 120°, and both hands.
const std::vector<std::pair<std::string, Summary>>& gear_kinds();

/// Those, and sets from job files: inch jobs, a high ratio, and pinions whose cutters are barely tilted.
const std::vector<std::pair<std::string, Summary>>& kinds_and_jobs();

}  // namespace cradle
