// Reads binary and text STL files.

#include "core/error.h"
#include "core/text.h"
#include "scans/formats/formats.h"
#include "scans/formats/triangles.h"
#include "scans/formats/welder.h"
#include "scans/formats/words.h"

namespace cradle {
namespace {

const Message<> kStlPartHeader{"stl-part-header", "the header of a binary STL"};
const Message<Count> kStlPartFacets{"stl-part-facets", "{} STL facets"};
const Message<Count, Count, Count> kStlBytesPastCount{
    "stl-bytes-past-count",
    "read as a binary STL, the file has {} facets and needs {} bytes, but it has {} bytes. It is damaged, or "
    "is not a scan."};
const Message<Diagnostic, Count> kStlTextCutShort{
    "stl-text-cut-short", "the file is cut short: it ends at {}, after {} bytes, with no \"endsolid\"."};
const Message<Diagnostic, Text, Text> kStlWordUnexpected{"stl-word-unexpected",
                                                         "{} has {} where an STL file has {}."};
const Message<Diagnostic, Text> kStlTextAfterSolid{"stl-text-after-solid",
                                                   "{} has {} after the end of a solid."};
const Message<> kStlFacetsOnePoint{"stl-facets-one-point",
                                   "the file is empty: all its facets are one point."};

/// Some writers end the file with a line end or an end-of-file mark.
constexpr std::size_t kStlEndMarkBytes = 4;
constexpr std::size_t kMostStlPaddingBytes = 1024;
constexpr std::size_t kUsualTextFacetBytes = 250;
constexpr std::size_t kTextFacetsAtOnce = 65536;

constexpr std::size_t kTextFacetFloats = 12;

/// A binary STL has no mark, so this tells a damaged one from a file of some other kind.
bool starts_with_facets(std::string_view bytes) {
  constexpr std::size_t kTellingFacets = 20;
  const std::size_t end = std::min(bytes.size(), kStlHeaderBytes + kTellingFacets * kStlFacetBytes);
  for (std::size_t facet = kStlHeaderBytes; facet + kStlFacetBytes <= end; facet += kStlFacetBytes) {
    for (std::size_t at = 12; at < 48; at += sizeof(float)) {
      if (is_out_of_range(load_number<float>(bytes.data() + facet + at))) return false;
    }
  }
  return true;
}

std::size_t binary_facet_count(std::string_view bytes) {
  if (bytes.size() < kStlHeaderBytes) {
    refuse_cut_short(kStlPartHeader(), kStlHeaderBytes, bytes.size());
  }
  const std::size_t stated = load_number<std::uint32_t>(bytes.data() + 80);
  const std::size_t held = (bytes.size() - kStlHeaderBytes) / kStlFacetBytes;
  const auto size_for = [](std::size_t facets) { return kStlHeaderBytes + facets * kStlFacetBytes; };
  if (stated != held && !starts_with_facets(bytes)) refuse_format("a binary file of some unknown kind");
  if (stated == 0) {  // a writer that streams may never go back to fill in the count
    if (bytes.size() - size_for(held) <= kStlEndMarkBytes) return held;
    refuse_cut_short(kStlPartFacets(held + 1), size_for(held + 1), bytes.size());
  }
  if (stated > held) refuse_cut_short(kStlPartFacets(stated), size_for(stated), bytes.size());

  const std::string_view after = bytes.substr(size_for(stated));
  const bool more_facets =
      after.size() % kStlFacetBytes == 0 && after.find_first_not_of('\0') != std::string::npos;
  if (after.size() > kMostStlPaddingBytes || more_facets) {
    throw InputError(kStlBytesPastCount(stated, size_for(stated), bytes.size()));
  }
  return stated;
}

[[noreturn]] void refuse_stl_word(const Words& words, std::string_view word, std::string_view expected) {
  if (words.at_end()) {
    throw InputError(kStlTextCutShort(words.line(), words.offset()));
  }
  throw InputError(kStlWordUnexpected(words.line(), in_quotes(word), expected));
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
      if (is_out_of_range(*value)) refuse_coordinate(words.line());
      coordinates.push_back(static_cast<float>(*value));
    }
  }
  expect_stl_word(words, "endloop");
  expect_stl_word(words, "endfacet");
}

/// Reads on to the next facet, past the ends and starts of solids. Returns false at the end of the text.
bool find_text_facet(Words& words, bool within_solid) {
  for (;; within_solid = !within_solid) {
    const std::string_view word = words.next();
    if (!within_solid) {
      if (word.empty()) return false;
      if (!is_keyword(word.substr(0, 5), "solid"))
        throw InputError(kStlTextAfterSolid(words.line(), in_quotes(word)));
      words.rest_of_line();
      continue;
    }
    if (is_keyword(word, "facet")) return true;
    if (!is_keyword(word.substr(0, 8), "endsolid") && !is_keyword(word, "end"))
      refuse_stl_word(words, word, R"("facet" or "endsolid")");
    if (words.rest_of_line().empty() && word.size() == 3) refuse_stl_word(words, word, "\"endsolid\"");
  }
}

/// Returns the floats of a block's first `facets` facets. It may put them in `buffer`.
using FacetLoader =
    std::function<const char*(std::size_t block, std::size_t facets, std::vector<char>& buffer)>;

/// Gives the scan its way of finding long triangles. Only the blocks that may hold a long edge are read
/// again.
void finish_stl(const Welder& welder, std::size_t stride, FacetLoader load, Scan& scan) {
  scan.unmeasured = welder.unmeasured();
  if (scan.triangles == 0) return;
  scan.long_triangles = [bounds = welder.edge_bounds(), count = scan.triangles, stride,
                         load = std::move(load)](double longer_than) {
    constexpr std::size_t kShare = 32;
    std::vector<std::size_t> blocks;
    for (std::size_t block = 0; block < bounds.size(); ++block) {
      if (!(bounds[block] < longer_than)) blocks.push_back(block);
    }
    return gathered_facets((blocks.size() + kShare - 1) / kShare, [&](std::size_t share,
                                                                      std::vector<Facet>& found) {
      std::vector<char> buffer;
      for (std::size_t i = share * kShare; i < std::min(blocks.size(), (share + 1) * kShare); ++i) {
        const std::size_t facets = std::min(Welder::kBlockFacets, count - blocks[i] * Welder::kBlockFacets);
        const char* first = load(blocks[i], facets, buffer);
        for (const char* at = first; at < first + facets * stride; at += stride) {
          const auto corner = [&](int from) {
            return Vec3(load_number<float>(at + from), load_number<float>(at + from + 4),
                        load_number<float>(at + from + 8));
          };
          const Facet facet{corner(12), corner(24), corner(36)};
          if (is_long_facet(facet, longer_than)) found.push_back(facet);
        }
      }
    });
  };
}

}  // namespace

void read_binary_stl(const FileBytes& file, Scan& scan, const Progress& progress) {
  scan.format = ScanFormat::stl;
  scan.triangles = binary_facet_count(file.all());
  if (scan.triangles == 0) return;
  check_point_count(scan.triangles / 2);
  Welder welder(scan.points, scan.triangles);
  welder.add(file, kStlHeaderBytes, scan.triangles, kStlFacetBytes, progress);
  if (scan.points.size() == 1) throw InputError(kStlFacetsOnePoint());
  const auto load = [file](std::size_t block, std::size_t facets, std::vector<char>& buffer) {
    return file.passing(kStlHeaderBytes + block * Welder::kBlockFacets * kStlFacetBytes,
                        facets * kStlFacetBytes, buffer);
  };
  finish_stl(welder, kStlFacetBytes, load, scan);
}

void read_text_stl(const FileBytes& text, Scan& scan, const Progress& progress) {
  static_assert(kTextFacetsAtOnce % Welder::kBlockFacets == 0);
  constexpr std::size_t kStride = kTextFacetFloats * sizeof(float);
  scan.format = ScanFormat::stl;
  Welder welder(scan.points, text.all().size() / kUsualTextFacetBytes);
  std::vector<float> coordinates;
  const auto weld = [&] {
    const FileBytes facets(
        {reinterpret_cast<const char*>(coordinates.data()), coordinates.size() * sizeof(float)});
    welder.add(facets, 0, coordinates.size() / kTextFacetFloats, kStride);
    coordinates.clear();
  };

  std::vector<std::size_t> block_starts;
  for (Words words(text.all()); find_text_facet(words, scan.triangles > 0);) {
    if (scan.triangles % Welder::kBlockFacets == 0) block_starts.push_back(words.offset());
    read_text_facet(words, coordinates);
    if (++scan.triangles % kTextFacetsAtOnce != 0) continue;
    weld();
    if (progress) progress(kReadingStage, words.share_read());
  }
  weld();

  const auto load = [text, block_starts](std::size_t block, std::size_t facets, std::vector<char>& buffer) {
    Words words(text.all(), block_starts[block]);
    std::vector<float> floats;
    for (std::size_t i = 0; i < facets; ++i) {
      if (i > 0) find_text_facet(words, true);
      read_text_facet(words, floats);
    }
    buffer.resize(facets * kStride);
    return static_cast<const char*>(std::memcpy(buffer.data(), floats.data(), buffer.size()));
  };
  finish_stl(welder, kStride, load, scan);
}

}  // namespace cradle
