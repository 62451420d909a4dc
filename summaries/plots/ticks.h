#pragma once

#include <cmath>
#include <initializer_list>

namespace cradle {

/// The least of 1, 2 or 5 times a power of ten that is at least `rough`.
inline double round_tick(double rough) {
  const double power = std::pow(10, std::floor(std::log10(rough)));
  for (const double lead : {1, 2, 5}) {
    if (lead * power >= rough) return lead * power;
  }
  return 10 * power;
}

}  // namespace cradle
