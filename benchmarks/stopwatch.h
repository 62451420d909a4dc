#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>

namespace cradle {

/// The shortest of several runs, which is the one least disturbed by other work.
template <typename Work>
double best_seconds(int runs, Work work) {
  double best = HUGE_VAL;
  for (int run = 0; run < runs; ++run) {
    const auto start = std::chrono::steady_clock::now();
    work();
    best = std::min(best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return best;
}

}  // namespace cradle
