#pragma once

// Reads the lines of an old sheet that are not a single number. The readers throw InputError.

#include <string>
#include <string_view>
#include <vector>

#include "settings/request.h"

namespace cradle {

/// Reads "[43, 61, 55, 71]", "43/61 x 55/71" or "43 61 55 71".
ChangeGears read_change_gears(std::string_view typed);

/// Reads one label and its value from each line, as in "Arbor: A-17".
std::vector<ShopLine> read_shop_lines(std::string_view typed);
std::string print_shop_lines(const std::vector<ShopLine>& lines);

}  // namespace cradle
