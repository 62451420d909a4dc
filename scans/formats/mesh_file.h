#pragma once

// Writes a mesh or a cloud of points as a scan file.

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "core/vector.h"

namespace cradle {

/// Coordinates are in millimetres. A mesh with no triangles is a cloud of points.
struct Mesh {
  std::vector<Vec3> vertices;
  std::vector<std::array<std::uint32_t, 3>> triangles;
};

/// STL and PLY are binary. ASC and CSV hold only the vertices.
enum class MeshFormat { stl, ply, asc, csv };

/// Chooses the format by the file's ending: .stl, .ply, .asc, .xyz or .csv. Throws InputError for any other.
MeshFormat mesh_format_for(const std::string& path);

/// Takes a file's bytes a piece at a time, in order.
using ByteSink = std::function<void(std::string_view)>;

/// `remark` is one short line of ASCII for the file's header.
void write_mesh(const Mesh& mesh, MeshFormat format, std::string_view remark, const ByteSink& sink);

/// Appends a number as a little-endian binary file has it.
template <typename Number>
void append_binary(std::string& bytes, Number value) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof(value));
}

inline void append_floats(std::string& bytes, const Vec3& vector) {
  for (const double value : vector) append_binary(bytes, static_cast<float>(value));
}

}  // namespace cradle
