#include <cstdint>
#include <cstdlib>

#include "core/error.h"
#include "core/reading.h"

/// Any text is either refused or gives a finite value.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace cradle;
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  const auto check = [](auto read) {
    try {
      if (!std::isfinite(read())) std::abort();
    } catch (const InputError&) {
      return;
    }
  };
  check([&] { return read_number(text); });
  check([&] { return in_radians(read_angle(text)); });
  for (const Direction direction :
       {Direction::none, Direction::with_or_advance, Direction::mounting_distance}) {
    check([&] { return in_mm(read_length(text, Units::inch, direction)); });
  }
  return 0;
}
