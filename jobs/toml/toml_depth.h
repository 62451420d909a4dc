#pragma once

#include <cstddef>
#include <string_view>

namespace cradle {

inline constexpr std::size_t kMostTomlDepth = 64;

/// The first line, counted from 1, on which a header, or a key together with the arrays and inline tables
/// around it, lies deeper than the limit. It is zero if there is none. The TOML parser recurses on each
/// level, and its own limit ignores the levels that a key's dots make, so such a file could overflow the
/// stack.
std::size_t line_nested_too_deep(std::string_view toml);

}  // namespace cradle
