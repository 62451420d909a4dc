#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>

#include "core/units.h"
#include "core/vector.h"

namespace cradle {

/// Random numbers from the SplitMix64 generator. The standard library's distributions differ between
/// compilers, and a seed must give the same scan and the same alignment everywhere.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) { state_ = bits(); }

  std::uint64_t bits() {
    std::uint64_t mixed = state_ += 0x9E3779B97F4A7C15U;
    mixed = (mixed ^ (mixed >> 30U)) * 0xBF58476D1CE4E5B9U;
    mixed = (mixed ^ (mixed >> 27U)) * 0x94D049BB133111EBU;
    return mixed ^ (mixed >> 31U);
  }

  /// A uniform number from 0 to below 1.
  double share() { return static_cast<double>(bits() >> 11U) * 0x1p-53; }
  std::size_t below(std::size_t count) { return static_cast<std::size_t>(share() * count); }

  /// A standard normal number, by the Box-Muller transform.
  double normal() {
    const double size = std::sqrt(-2 * std::log(1 - share()));
    return size * std::cos(2 * kPi * share());
  }

  Vec3 normal_vector() { return {normal(), normal(), normal()}; }

 private:
  std::uint64_t state_;
};

}  // namespace cradle
