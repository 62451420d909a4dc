#pragma once

#include <string_view>

namespace cradle {

std::string_view program_version();

}  // namespace cradle
