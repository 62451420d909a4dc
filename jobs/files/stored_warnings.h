#pragma once

#include <string_view>

#include "core/diagnostic.h"

namespace cradle {

/// Warnings for each value of a stored revision's own job file that this release refuses, or reads otherwise
/// than its pinned file has it. The revision itself stands as it was stored.
Diagnostics warnings_about_stored(std::string_view typed_text, std::string_view pinned_text);

}  // namespace cradle
