#pragma once

#include <fmt/core.h>

#include <array>

#include "machines/machine.h"

namespace cradle {

// What the reader and the writer of a machine file share.

inline constexpr std::array<Setting, 5> kDialSettings{Setting::eccentric_angle, Setting::cradle_angle,
                                                      Setting::swivel_angle, Setting::tilt_angle,
                                                      Setting::modified_roll_2c};
// Each in the order of its enumeration.
inline const std::vector<std::string_view> kRadialChoices{"eccentric", "slide"};
inline const std::vector<std::string_view> kTiltChoices{"wedge", "direct", "none"};

inline std::string dial_table(Setting dial, std::optional<Hand> hand, std::string_view under = "dials") {
  return fmt::format("{}.{}{}", under, info_of(dial).key,
                     hand ? fmt::format(".{}_hand", name_of(*hand)) : "");
}

}  // namespace cradle
