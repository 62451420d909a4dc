#include "scans/formats/mesh_file.h"

#include <fmt/format.h>

#include <filesystem>
#include <iterator>

#include "core/error.h"
#include "core/text.h"

namespace cradle {
namespace {

const Message<> kMeshFileEndingUnknown{
    "mesh-file-ending-unknown",
    "the name must end in .stl, .ply, .asc, .xyz or .csv, which gives the format."};

template <typename Item, typename Append>
void write_records(const std::vector<Item>& items, const ByteSink& sink, Append append) {
  constexpr std::size_t kPieceBytes = 1 << 20;
  std::string bytes;
  for (const Item& item : items) {
    append(bytes, item);
    if (bytes.size() < kPieceBytes) continue;
    sink(bytes);
    bytes.clear();
  }
  sink(bytes);
}

void write_stl(const Mesh& mesh, std::string_view remark, const ByteSink& sink) {
  std::string header(remark);
  header.resize(80, ' ');
  append_binary(header, static_cast<std::uint32_t>(mesh.triangles.size()));
  sink(header);
  write_records(mesh.triangles, sink, [&](std::string& bytes, const std::array<std::uint32_t, 3>& corners) {
    const Vec3& first = mesh.vertices[corners[0]];
    append_floats(bytes,
                  (mesh.vertices[corners[1]] - first).cross(mesh.vertices[corners[2]] - first).normalized());
    for (const std::uint32_t corner : corners) append_floats(bytes, mesh.vertices[corner]);
    append_binary(bytes, std::uint16_t{0});
  });
}

void write_ply(const Mesh& mesh, std::string_view remark, const ByteSink& sink) {
  sink(
      fmt::format("ply\nformat binary_little_endian 1.0\ncomment {}\nelement vertex {}\n"
                  "property float x\nproperty float y\nproperty float z\n",
                  remark, mesh.vertices.size()));
  if (!mesh.triangles.empty()) {
    sink(fmt::format("element face {}\nproperty list uchar int vertex_indices\n", mesh.triangles.size()));
  }
  sink("end_header\n");
  write_records(mesh.vertices, sink, append_floats);
  write_records(mesh.triangles, sink, [](std::string& bytes, const std::array<std::uint32_t, 3>& corners) {
    bytes += '\3';
    append_binary(bytes, corners);
  });
}

}  // namespace

MeshFormat mesh_format_for(const std::string& path) {
  const std::string ending = lower_case(std::filesystem::path(path).extension().string());
  if (ending == ".stl") return MeshFormat::stl;
  if (ending == ".ply") return MeshFormat::ply;
  if (ending == ".asc" || ending == ".xyz") return MeshFormat::asc;
  if (ending == ".csv") return MeshFormat::csv;
  throw InputError(kMeshFileEndingUnknown().at(path));
}

void write_mesh(const Mesh& mesh, MeshFormat format, std::string_view remark, const ByteSink& sink) {
  if (format == MeshFormat::stl) return write_stl(mesh, remark, sink);
  if (format == MeshFormat::ply) return write_ply(mesh, remark, sink);
  const char separator = format == MeshFormat::csv ? ',' : ' ';
  sink(format == MeshFormat::csv ? "x,y,z\n" : fmt::format("# {}\n", remark));
  write_records(mesh.vertices, sink, [&](std::string& bytes, const Vec3& point) {
    fmt::format_to(std::back_inserter(bytes), "{1:.5f}{0}{2:.5f}{0}{3:.5f}\n", separator, point.x(),
                   point.y(), point.z());
  });
}

}  // namespace cradle
