#pragma once

#include <cmath>
#include <initializer_list>

namespace cradle {

/// Rounds the step of a graph's axis up to 1, 2 or 5 times a power of ten.
inline double round_tick(double rough) {
  const double power = std::pow(10, std::floor(std::log10(rough)));
  for (const double lead : {1, 2, 5}) {
    if (lead * power >= rough) return lead * power;
  }
  return 10 * power;
}

}  // namespace cradle
