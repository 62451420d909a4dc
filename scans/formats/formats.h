#pragma once

// What the readers of the several formats share. Their errors leave out the file's name, which `read_scan`
// gives them as their place.

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <string_view>

#include "scans/formats/file_bytes.h"
#include "scans/formats/scan.h"

namespace cradle {

static_assert(std::endian::native == std::endian::little);

inline constexpr std::string_view kReadingStage = "Reading the scan";
inline constexpr std::string_view kG3dMark = "%GOM-3DH";
inline constexpr std::size_t kStlHeaderBytes = 84;
inline constexpr std::size_t kStlFacetBytes = 50;

void read_binary_stl(const FileBytes& file, Scan& scan, const Progress& progress);
void read_text_stl(const FileBytes& text, Scan& scan, const Progress& progress);
void read_ply(std::string_view bytes, Scan& scan, const Progress& progress);
void read_g3d(std::string_view bytes, Scan& scan);
bool starts_as_obj(std::string_view text);
void read_obj(const FileBytes& text, Scan& scan, const Progress& progress);
bool starts_as_probing_results(std::string_view text);
void read_probing_results(std::string_view text, Scan& scan);
/// `columns` is as in ReadOptions.
void read_point_list(const FileBytes& file, std::string_view columns, Scan& scan, const Progress& progress);

/// Each of these two throws InputError, naming the format, if the file is in a format that Cradle recognises
/// but does not read.
void refuse_other_binary(std::string_view bytes);
void refuse_other_text(std::string_view text);

/// `kind` names the format, as in "an OFF mesh".
[[noreturn]] void refuse_format(std::string_view kind);
/// `part` is a phrase for what does not fit in the file, such as "its header".
[[noreturn]] void refuse_cut_short(const Diagnostic& part, std::size_t needed_bytes, std::size_t bytes);
[[noreturn]] void refuse_cut_short_within(std::string_view text, std::string_view last_line);
/// `place` is a phrase such as "line 12".
[[noreturn]] void refuse_coordinate(const Diagnostic& place);
void check_point_count(std::size_t count);

inline bool is_coordinate(double value) { return std::abs(value) <= kLargestCoordinate; }
/// NaN is neither a coordinate nor out of range: it marks a point that was not measured.
inline bool is_out_of_range(double value) { return std::abs(value) > kLargestCoordinate; }

template <typename Number>
Number load_number(const char* at, bool big_endian = false) {
  std::array<char, sizeof(Number)> bytes{};
  std::memcpy(bytes.data(), at, sizeof(Number));
  if (big_endian) std::ranges::reverse(bytes);
  return std::bit_cast<Number>(bytes);
}

}  // namespace cradle
