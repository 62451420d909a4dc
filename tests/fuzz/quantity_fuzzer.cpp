#include <cstdint>
#include <cstdlib>

#include "core/reading.h"
#include "jobs/values/typed_tolerance.h"
#include "tests/core/idle_digit.h"

/// Any text is either refused, or gives a finite value in which every digit counts.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace cradle;
  using Text = const std::string&;
  const std::string typed(reinterpret_cast<const char*>(data), size);
  const auto check = [&](const ValueReader& read) {
    if (!std::isfinite(value_or_refusal(read, typed).value_or(0))) std::abort();
    if (with_idle_digit_changed(read, typed)) std::abort();
  };
  check(read_number);
  check([](Text text) { return in_radians(read_angle(text)); });
  for (const Direction direction : {Direction::none, Direction::with_or_advance, Direction::mounting_distance,
                                    Direction::below_or_above}) {
    check([=](Text text) { return in_mm(read_length(text, Units::inch, direction)); });
  }
  const auto width = [](Text text) {
    const LengthRange range = read_tolerance_range(text, Units::mm);
    return in_mm(range.most - range.least);
  };
  const double found = value_or_refusal(width, typed).value_or(1);
  if (!(found > 0 && found <= 20)) std::abort();
  return 0;
}
