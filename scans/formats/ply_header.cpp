#include "scans/formats/ply_header.h"

#include <algorithm>
#include <array>
#include <charconv>

#include "core/error.h"
#include "core/text.h"
#include "scans/formats/words.h"

namespace cradle {
namespace {

const Message<Text> kPlyTypeUnknown{"ply-type-unknown", "{} is not a PLY type."};
const Message<Text> kPlyFormatUnknown{"ply-format-unknown", "{} is not a PLY format."};
const Message<Text> kPlyCountUnreadable{"ply-count-unreadable", "{} is not a count that a file can hold."};
const Message<Text> kPlyVertexLacksAxis{"ply-vertex-lacks-axis",
                                        "the PLY header must give a vertex exactly one property {}."};
const Message<> kPlyListsNoPoints{"ply-lists-no-points",
                                  "the file is empty: its PLY header lists no points."};
const Message<Count> kPlyHeaderCutShort{
    "ply-header-cut-short",
    "the file is cut short, or damaged: its PLY header has no \"end_header\" in {} bytes."};
const Message<> kPlyPropertyBeforeElement{"ply-property-before-element",
                                          "a property comes before any element."};
const Message<> kPlyDataWithinHeader{"ply-data-within-header",
                                     "the data starts with no \"end_header\" before it."};
const Message<> kPlyLacksFormatLine{"ply-lacks-format-line", "the PLY header has no \"format\" line."};

constexpr std::size_t kMostPlyHeaderBytes = 1 << 20;
/// This limit ensures that a count times a record's size cannot overflow.
constexpr std::size_t kMostPlyRecords = std::size_t{1} << 40U;

PlyType ply_type_named(std::string_view word) {
  constexpr std::array<std::string_view, 16> kNames{
      "char", "int8",  "uchar", "uint8",  "short", "int16",   "ushort", "uint16",
      "int",  "int32", "uint",  "uint32", "float", "float32", "double", "float64"};
  for (std::size_t i = 0; i < kNames.size(); ++i) {
    if (is_keyword(word, kNames[i])) return static_cast<PlyType>(i / 2);
  }
  throw InputError(kPlyTypeUnknown(in_quotes(word)));
}

void read_ply_format(Words& line, PlyHeader& header) {
  const std::string_view word = line.next();
  header.big_endian = is_keyword(word, "binary_big_endian");
  header.binary = header.big_endian || is_keyword(word, "binary_little_endian");
  if (!header.binary && !is_keyword(word, "ascii")) throw InputError(kPlyFormatUnknown(in_quotes(word)));
}

PlyElement read_ply_element(Words& line) {
  PlyElement element{lower_case(line.next())};
  const std::string_view count = line.next();
  const auto [end, failure] = std::from_chars(count.data(), count.data() + count.size(), element.count);
  if (failure != std::errc() || end != count.data() + count.size() || element.count > kMostPlyRecords) {
    throw InputError(kPlyCountUnreadable(in_quotes(count)));
  }
  return element;
}

void read_ply_property(Words& line, PlyElement& element) {
  PlyProperty property;
  std::string_view type = line.next();
  if (is_keyword(type, "list")) {
    property.length_type = ply_type_named(line.next());
    type = line.next();
  }
  property.type = ply_type_named(type);
  const std::string name = lower_case(line.next());
  if (property.length_type) {
    property.corners = element.name == "face" && name.starts_with("vertex_ind");
  } else if (element.is_vertex() && (name == "x" || name == "y" || name == "z")) {
    property.axis = name[0] - 'x';
  }
  element.properties.push_back(property);
}

void count_ply_vertices(PlyHeader& header) {
  for (const PlyElement& element : header.elements) {
    if (!element.is_vertex()) continue;
    header.vertices += element.count;
    for (int axis = 0; axis < 3; ++axis) {
      if (std::ranges::count(element.properties, axis, &PlyProperty::axis) != 1) {
        throw InputError(kPlyVertexLacksAxis(axis_letter(axis)));
      }
    }
  }
  if (header.vertices == 0) throw InputError(kPlyListsNoPoints());
}

}  // namespace

std::size_t size_of(PlyType type) {
  return std::array<std::size_t, 8>{1, 1, 2, 2, 4, 4, 4, 8}[static_cast<std::size_t>(type)];
}

PlyHeader read_ply_header(std::string_view bytes) {
  PlyHeader header;
  Words words(bytes.substr(0, kMostPlyHeaderBytes));
  words.next();
  words.rest_of_line();
  const bool lone_returns =
      bytes.substr(words.offset(), 1) == "\r" && bytes.substr(words.offset(), 2) != "\r\n";
  bool has_format = false;
  for (std::string_view word = words.next(); !is_keyword(word, "end_header"); word = words.next()) {
    Words line(words.rest_of_line());
    if (words.at_end()) {
      throw InputError(kPlyHeaderCutShort(words.offset()));
    }
    try {
      if (is_keyword(word, "format")) {
        read_ply_format(line, header);
        has_format = true;
      } else if (is_keyword(word, "element")) {
        header.elements.push_back(read_ply_element(line));
      } else if (is_keyword(word, "property")) {
        if (header.elements.empty()) throw InputError(kPlyPropertyBeforeElement());
        read_ply_property(line, header.elements.back());
      } else if (number_in(word)) {
        throw InputError(kPlyDataWithinHeader());
      }  // Any other line is a remark: "comment", "obj_info", or a writer's bare signature.
    } catch (const InputError& error) {
      throw InputError(error.diagnostic().under(words.line()));
    }
  }
  if (!has_format) throw InputError(kPlyLacksFormatLine());
  count_ply_vertices(header);

  // Exactly one line end is passed, since the first byte of binary data may look like another.
  words.rest_of_line();
  const std::size_t line_end = !lone_returns && bytes.substr(words.offset(), 2) == "\r\n" ? 2 : 1;
  header.first_data_byte = std::min(words.offset() + line_end, bytes.size());
  return header;
}

}  // namespace cradle
