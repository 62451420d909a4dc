#pragma once

// The header of a PLY file, which lists its elements and the properties of each.

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cradle {

enum class PlyType { int8, uint8, int16, uint16, int32, uint32, float32, float64 };
std::size_t size_of(PlyType type);

struct PlyProperty {
  PlyType type = PlyType::float32;
  /// The type of a list's length. Empty for a single value.
  std::optional<PlyType> length_type;
  /// 0, 1 or 2 for a vertex's x, y or z; otherwise -1.
  int axis = -1;
  /// Whether this lists a face's vertices.
  bool corners = false;
};

struct PlyElement {
  std::string name;
  std::size_t count = 0;
  std::vector<PlyProperty> properties;

  [[nodiscard]] bool is_vertex() const { return name == "vertex"; }
};

struct PlyHeader {
  bool binary = false;
  bool big_endian = false;
  std::vector<PlyElement> elements;
  std::size_t vertices = 0;
  std::size_t first_data_byte = 0;
};

/// Throws InputError unless the header is whole and has vertices with x, y and z.
PlyHeader read_ply_header(std::string_view bytes);

}  // namespace cradle
