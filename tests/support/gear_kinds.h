#pragma once

#include <string>
#include <utility>
#include <vector>

#include "settings/summary.h"

namespace cradle {

/// One calculated set of each kind, with a name: Formate and generated gears, a spiral bevel, shaft angles of
/// 60° and 120°, and both hands.
const std::vector<std::pair<std::string, Summary>>& gear_kinds();

}  // namespace cradle
