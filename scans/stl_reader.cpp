#include <fmt/core.h>

#include "core/error.h"
#include "core/text.h"
#include "scans/formats.h"
#include "scans/welder.h"
#include "scans/words.h"

namespace cradle {
namespace {

/// Some writers end the file with a line end or an end-of-file mark.
constexpr std::size_t kStlEndMarkBytes = 4;
constexpr std::size_t kMostStlPaddingBytes = 1024;
constexpr std::size_t kUsualTextFacetBytes = 250;
constexpr std::size_t kTextFacetsAtOnce = 65536;

std::size_t binary_facet_count(std::string_view bytes) {
  if (bytes.size() < kStlHeaderBytes) {
    refuse_cut_short("the header of a binary STL", kStlHeaderBytes, bytes.size());
  }
  const std::size_t stated = load_number<std::uint32_t>(bytes.data() + 80);
  const std::size_t held = (bytes.size() - kStlHeaderBytes) / kStlFacetBytes;
  const auto size_for = [](std::size_t facets) { return kStlHeaderBytes + facets * kStlFacetBytes; };
  if (stated == 0) {  // a writer that streams may never go back to fill in the count
    if (bytes.size() - size_for(held) <= kStlEndMarkBytes) return held;
    refuse_cut_short(fmt::format("{} STL facets", held + 1), size_for(held + 1), bytes.size());
  }
  if (stated > held) refuse_cut_short(fmt::format("{} STL facets", stated), size_for(stated), bytes.size());

  const std::string_view after = bytes.substr(size_for(stated));
  const bool more_facets =
      after.size() % kStlFacetBytes == 0 && after.find_first_not_of('\0') != std::string::npos;
  if (after.size() > kMostStlPaddingBytes || more_facets) {
    throw InputError(fmt::format(
        "as a binary STL its count of {} facets needs {} bytes, but it has {}. It is damaged, or is not an "
        "STL, PLY, ASC or G3D scan.",
        stated, size_for(stated), bytes.size()));
  }
  return stated;
}

[[noreturn]] void refuse_stl_word(const Words& words, std::string_view word, std::string_view expected) {
  if (words.at_end()) {
    throw InputError(
        fmt::format("the file is cut short: it ends at {}, after {} bytes, with no \"endsolid\".",
                    words.line(), words.offset()));
  }
  throw InputError(
      fmt::format("{} has {} where an STL file has {}.", words.line(), in_quotes(word), expected));
}

void expect_stl_word(Words& words, std::string_view keyword) {
  const std::string_view word = words.next();
  if (!is_keyword(word, keyword)) refuse_stl_word(words, word, in_quotes(keyword));
}

void read_text_facet(Words& words, std::vector<float>& coordinates) {
  // The normal is not used, and writers put anything there: nothing, zeros, "1.#QNAN".
  std::string_view word = words.next();
  for (int skipped = 0; skipped < 4 && !is_keyword(word, "outer"); ++skipped) word = words.next();
  if (!is_keyword(word, "outer")) refuse_stl_word(words, word, "\"outer loop\"");
  expect_stl_word(words, "loop");
  coordinates.resize(coordinates.size() + 3);  // in the place of the normal
  for (int corner = 0; corner < 3; ++corner) {
    expect_stl_word(words, "vertex");
    for (int axis = 0; axis < 3; ++axis) {
      word = words.next();
      const std::optional<double> value = number_in(word);
      if (!value) refuse_stl_word(words, word, "a number");
      if (!is_coordinate(*value)) refuse_coordinate(words.line());
      coordinates.push_back(static_cast<float>(*value));
    }
  }
  expect_stl_word(words, "endloop");
  expect_stl_word(words, "endfacet");
}

}  // namespace

void read_binary_stl(const FileBytes& file, Scan& scan, const Progress& progress) {
  scan.format = ScanFormat::stl;
  scan.triangles = binary_facet_count(file.all());
  if (scan.triangles == 0) return;
  check_point_count(scan.triangles / 2);
  Welder(scan.points, scan.triangles).add(file, kStlHeaderBytes, scan.triangles, kStlFacetBytes, progress);
  if (scan.points.size() == 1) throw InputError("the file is empty: all its facets are one point.");
}

void read_text_stl(std::string_view text, Scan& scan, const Progress& progress) {
  scan.format = ScanFormat::stl;
  Welder welder(scan.points, text.size() / kUsualTextFacetBytes);
  std::vector<float> coordinates;
  const auto weld = [&] {
    const FileBytes facets(
        {reinterpret_cast<const char*>(coordinates.data()), coordinates.size() * sizeof(float)});
    welder.add(facets, 0, coordinates.size() / 12, 12 * sizeof(float));
    coordinates.clear();
  };

  Words words(text);
  for (std::string_view word = words.next(); !word.empty(); word = words.next()) {
    if (!is_keyword(word.substr(0, 5), "solid")) {
      throw InputError(fmt::format("{} has {} after the end of a solid.", words.line(), in_quotes(word)));
    }
    words.rest_of_line();
    for (word = words.next(); is_keyword(word, "facet"); word = words.next()) {
      read_text_facet(words, coordinates);
      if (++scan.triangles % kTextFacetsAtOnce != 0) continue;
      weld();
      if (progress) progress(kReadingStage, words.share_read());
    }
    if (!is_keyword(word.substr(0, 8), "endsolid") && !is_keyword(word, "end")) {
      refuse_stl_word(words, word, R"("facet" or "endsolid")");
    }
    if (words.rest_of_line().empty() && word.size() == 3) refuse_stl_word(words, word, "\"endsolid\"");
  }
  weld();
}

}  // namespace cradle
