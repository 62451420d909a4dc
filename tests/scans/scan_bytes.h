#pragma once

// Writes the bytes of scan files by hand, apart from the product's own writers.

#include <algorithm>
#include <array>
#include <bit>
#include <string>
#include <vector>

#include "core/error.h"
#include "scans/formats/scan.h"
#include "shop/wording.h"
#include "tests/support/program.h"

namespace cradle {

template <typename Number>
std::string bytes_of(double value, bool big_endian = false) {
  auto bytes = std::bit_cast<std::array<char, sizeof(Number)>>(static_cast<Number>(value));
  if (big_endian) std::ranges::reverse(bytes);
  return {bytes.begin(), bytes.end()};
}

template <typename Number>
std::string bytes_of(const Vec3& point, bool big_endian = false) {
  return bytes_of<Number>(point.x(), big_endian) + bytes_of<Number>(point.y(), big_endian) +
         bytes_of<Number>(point.z(), big_endian);
}

inline std::string stl_of(const std::vector<Vec3>& corners, std::string header = "", double count = -1) {
  header.resize(80, ' ');
  std::string bytes = header + bytes_of<std::uint32_t>(count < 0 ? corners.size() / 3.0 : count);
  for (std::size_t i = 0; i < corners.size(); ++i) {
    if (i % 3 == 0) bytes += std::string(12, '\0');
    bytes += bytes_of<float>(corners[i]);
    if (i % 3 == 2) bytes += "\x1F\x7C";
  }
  return bytes;
}

inline std::string widened(const std::string& text, bool big_endian, bool marked) {
  std::string bytes = marked ? bytes_of<std::uint16_t>(0xFEFF, big_endian) : "";
  for (const unsigned char letter : text) bytes += bytes_of<std::uint16_t>(letter, big_endian);
  return bytes;
}

/// The error that these bytes give, as the command line words it.
inline std::string scan_refusal(const std::string& bytes, const std::string& columns = "") {
  try {
    read_scan_bytes(bytes, ReadOptions{.name = "part", .columns = columns});
  } catch (const InputError& error) {
    return error.diagnostic().worded(wording_for(FrontEnd::command_line));
  }
  return "no error";
}

}  // namespace cradle
