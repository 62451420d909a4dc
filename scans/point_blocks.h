#pragma once

// Loops over points take them a block at a time, with an array for each quantity. The arithmetic is then done
// for the whole block in loops with no branch, which the compiler vectorises. Only what reads or writes a
// table is done point by point, and only for the points that are marked for it.

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "core/vector.h"

namespace cradle {

inline constexpr std::size_t kBlock = 64;

/// One value for each point of a block.
template <typename Value>
struct alignas(32) PerPoint : std::array<Value, kBlock> {};

/// A set of a block's points, with one bit for each.
using Marks = std::uint64_t;

/// Marks the first `count` points, from one to a whole block.
constexpr Marks first_marks(std::size_t count) { return ~Marks{0} >> (kBlock - count); }

/// Marks the points for whose index `test` is true. The test must have no branch.
template <typename Test>
[[gnu::always_inline]] inline Marks marks_where(const Test& test) {
  constexpr std::size_t kHalf = kBlock / 2;
  static constexpr auto kBits = [] {
    std::array<std::uint32_t, kHalf> bits{};
    for (std::size_t i = 0; i < kHalf; ++i) bits[i] = 1U << i;
    return bits;
  }();
  Marks marks = 0;
  for (std::size_t first = 0; first < kBlock; first += kHalf) {
    std::uint32_t half = 0;
    for (std::size_t i = 0; i < kHalf; ++i) half |= kBits[i] & -static_cast<std::uint32_t>(test(first + i));
    marks |= Marks{half} << first;
  }
  return marks;
}

/// Calls `visit` with the index of each marked point, in order.
template <typename Visit>
[[gnu::always_inline]] inline void for_each_marked(Marks marks, const Visit& visit) {
  for (; marks != 0; marks &= marks - 1) visit(static_cast<std::size_t>(std::countr_zero(marks)));
}

/// Calls `visit` in order for each of the `items` that passes `test`. The tests are made a block at a time,
/// so this is quicker than a plain loop where the processor cannot foresee them.
template <typename Items, typename Test, typename Visit>
void for_each_where(const Items& items, const Test& test, const Visit& visit) {
  for (std::size_t first = 0; first < items.size(); first += kBlock) {
    Marks marks = 0;
    for (std::size_t i = std::min(first + kBlock, items.size()); i-- > first;)
      marks = 2 * marks + static_cast<Marks>(test(items[i]));
    for_each_marked(marks, [&](std::size_t i) { visit(items[first + i]); });
  }
}

/// These three do what `&&`, `||` and `?:` do, but with no branch.
template <typename... Tests>
constexpr bool all_hold(Tests... tests) {
  return (static_cast<unsigned>(tests) & ...) != 0;
}
template <typename... Tests>
constexpr bool any_holds(Tests... tests) {
  return (static_cast<unsigned>(tests) | ...) != 0;
}
constexpr float chosen(bool test, float if_true, float if_false) {
  const std::uint32_t mask = -static_cast<std::uint32_t>(test);
  return std::bit_cast<float>((std::bit_cast<std::uint32_t>(if_true) & mask) |
                              (std::bit_cast<std::uint32_t>(if_false) & ~mask));
}

}  // namespace cradle
