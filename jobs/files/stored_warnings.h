#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace cradle {

/// Warnings for each value of a stored revision's own job file that this release refuses, or reads otherwise
/// than its pinned file has it. The revision itself stands as it was stored.
std::vector<std::string> warnings_about_stored(std::string_view typed_text, std::string_view pinned_text);

}  // namespace cradle
