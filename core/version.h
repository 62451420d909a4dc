#pragma once

#include <string_view>

namespace cradle {

std::string_view program_version();

/// Which checks a summary was verified by. A stored revision that an earlier edition verified is checked
/// again.
inline constexpr int kChecksEdition = 2;

}  // namespace cradle
