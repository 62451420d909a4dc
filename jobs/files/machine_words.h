#pragma once

// What the reader and the writer of a machine file share.

#include <fmt/core.h>

#include "machines/setting.h"

namespace cradle {

// Each list is in the order of its enumeration.
inline const std::vector<std::string_view> kRadialChoices{"eccentric", "slide"};
inline const std::vector<std::string_view> kTiltChoices{"wedge", "direct", "none"};

inline std::string dial_table(Setting dial, std::optional<Hand> hand, std::string_view under = "dials") {
  return fmt::format("{}.{}{}", under, info_of(dial).key,
                     hand ? fmt::format(".{}_hand", name_of(*hand)) : "");
}

}  // namespace cradle
