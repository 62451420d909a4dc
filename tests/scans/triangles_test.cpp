#include <fmt/core.h>
#include <gmock/gmock.h>

#include <map>

#include "scans/formats/scan.h"
#include "scans/random.h"
#include "tests/scans/scan_bytes.h"

namespace cradle {
namespace {

using Corners = std::array<Vec3, 3>;

/// A rough sheet of quadrilaterals, with a few vertices far out and a few unmeasured.
struct Sheet {
  explicit Sheet(int side) {
    Random random(7);
    for (int row = 0; row < side; ++row) {
      for (int column = 0; column < side; ++column) {
        // Sixteenths are exact as floats and in text.
        Vec3& point = points.emplace_back(column, row, random.below(8) / 16.0);
        if (random.below(900) == 0 || points.size() == 5) point.z() += 3 + random.below(9);
        if (points.size() % 700 == 0) point.y() = std::nan("");
        const int at = row * side + column;
        if (row > 0 && column > 0) quads.push_back({at - side - 1, at - side, at, at - 1});
      }
    }
    points.back().z() = 20;
    for (const auto& [a, b, c, d] : quads) triangles.insert(triangles.end(), {Vec3(a, b, c), Vec3(a, c, d)});
    for (const Vec3& triangle : triangles) {
      for (const double corner : triangle) corners.push_back(points[static_cast<std::size_t>(corner)]);
    }
  }

  [[nodiscard]] std::vector<Corners> longer_than(double length) const {
    std::vector<Corners> found;
    for (std::size_t i = 0; i < corners.size(); i += 3) {
      const Corners one{corners[i], corners[i + 1], corners[i + 2]};
      if (one[0].hasNaN() || one[1].hasNaN() || one[2].hasNaN()) continue;
      if (std::max({(one[0] - one[1]).norm(), (one[1] - one[2]).norm(), (one[0] - one[2]).norm()}) > length)
        found.push_back(one);
    }
    return found;
  }

  [[nodiscard]] std::string vertex_lines(std::string_view start) const {
    std::string text;
    for (const Vec3& point : points)
      text += fmt::format("{}{} {} {}\n", start, point.x(), point.y(), point.z());
    return text;
  }

  [[nodiscard]] std::string ply_header(std::string_view format, std::string_view type,
                                       std::size_t faces) const {
    return fmt::format(
        "ply\nformat {0} 1.0\nelement vertex {1}\nproperty {2} x\nproperty {2} y\nproperty {2} z\n"
        "element face {3}\nproperty list uchar int vertex_indices\nend_header\n",
        format, points.size(), type, faces);
  }

  template <typename Number>
  [[nodiscard]] std::string binary_ply(bool big_endian) const {
    std::string bytes = ply_header(big_endian ? "binary_big_endian" : "binary_little_endian",
                                   sizeof(Number) == 4 ? "float" : "double", triangles.size());
    for (const Vec3& point : points) bytes += bytes_of<Number>(point, big_endian);
    for (const Vec3& triangle : triangles) bytes += '\3' + bytes_of<std::int32_t>(triangle, big_endian);
    return bytes;
  }

  [[nodiscard]] std::string text_ply() const {
    std::string text = ply_header("ascii", "float", quads.size()) + vertex_lines("");
    for (const auto& [a, b, c, d] : quads) text += fmt::format("4 {} {} {} {}\n", a, b, c, d);
    return text;
  }

  [[nodiscard]] std::string obj() const {
    std::string text =
        "# made up\nmtllib a.mtl\no sheet\n" + vertex_lines("v ") + "vt 0 0\nvn 0 0 1\ns off\n";
    for (const auto& [a, b, c, d] : quads)
      text += fmt::format("f {} {}/1 {}//1 {}/1/1\r\n", a + 1, b + 1, c - std::ssize(points), d + 1);
    return text;
  }

  [[nodiscard]] std::string text_stl() const {
    std::string text = "solid\n";
    for (std::size_t i = 0; i < corners.size(); ++i) {
      if (i % 3000 == 0) text += "endsolid\nsolid next facet\n";
      if (i % 3 == 0) text += "facet normal 0 0 0\nouter loop\n";
      text += fmt::format("vertex {} {} {}\n", corners[i].x(), corners[i].y(), corners[i].z());
      if (i % 3 == 2) text += "endloop\nendfacet\n";
    }
    return text + "endsolid\n";
  }

  [[nodiscard]] std::string g3d(bool big_endian) const {
    std::string bytes = std::string("%GOM-3DH") + bytes_of<std::uint16_t>(1, big_endian);
    bytes.resize(200);
    const std::map<int, std::size_t> numbers{{20, 1},
                                             {24, 1},
                                             {28, 32},
                                             {36, 168},
                                             {176, points.size()},
                                             {180, 200},
                                             {184, 24},
                                             {188, triangles.size()},
                                             {192, 200 + 24 * points.size()},
                                             {196, 12}};
    for (const auto& [at, value] : numbers) bytes.replace(at, 4, bytes_of<std::uint32_t>(value, big_endian));
    for (const Vec3& point : points) bytes += bytes_of<double>(point, big_endian);
    for (const Vec3& triangle : triangles) bytes += bytes_of<std::uint32_t>(triangle, big_endian);
    return bytes;
  }

  std::vector<Vec3> points;
  std::vector<std::array<int, 4>> quads;
  /// Corners' numbers, and the corners themselves.
  std::vector<Vec3> triangles;
  std::vector<Vec3> corners;
};

TEST(Triangles, EveryFormatGivesItsLongOnesInOrderAndOutlivesItsScan) {
  // Enough for several shares of every reader, and for files that are mapped.
  const Sheet sheet(205);
  const std::size_t unmeasured = sheet.points.size() / 700;
  std::map<double, std::vector<Corners>> expected;
  for (const double length : {0.0, 1.45, 2.0, 8.0, 30.0}) expected[length] = sheet.longer_than(length);
  ASSERT_GT(expected[8].size(), 10U);

  const ScratchFolder folder;
  const std::map<std::string, std::string> files{{"binary.stl", stl_of(sheet.corners)},
                                                 {"text.stl", sheet.text_stl()},
                                                 {"float.ply", sheet.binary_ply<float>(false)},
                                                 {"double.ply", sheet.binary_ply<double>(false)},
                                                 {"big.ply", sheet.binary_ply<float>(true)},
                                                 {"text.ply", sheet.text_ply()},
                                                 {"little.g3d", sheet.g3d(false)},
                                                 {"big.g3d", sheet.g3d(true)},
                                                 {"mesh.obj", sheet.obj()}};
  for (const auto& [name, bytes] : files) {
    const std::string path = folder.write(name, bytes);
    ASSERT_EQ(run_program({"gzip", "-1", "--keep", path}).exit_code, 0);
    for (const std::string& file : {path, path + ".gz"}) {
      SCOPED_TRACE(file);
      Scan scan = read_scan(file);
      EXPECT_EQ(scan.triangles, sheet.triangles.size());
      EXPECT_EQ(scan.points.size(), sheet.points.size() - unmeasured);
      const auto uses = std::ranges::count_if(sheet.corners, [](const Vec3& one) { return one.hasNaN(); });
      EXPECT_EQ(scan.unmeasured, scan.format == ScanFormat::stl ? uses : unmeasured);
      EXPECT_EQ(scan.max, Vec3(204, 204, 20));
      const auto long_triangles = std::exchange(scan, {}).long_triangles;
      for (const auto& [length, triangles] : expected)
        EXPECT_TRUE(long_triangles(length) == triangles) << length;
    }
  }
}

TEST(Triangles, AFileWithNoFacesHasNone) {
  const Sheet sheet(3);
  for (const std::string& text : {sheet.vertex_lines(""), sheet.vertex_lines("v "),
                                  sheet.ply_header("ascii", "float", 0) + sheet.vertex_lines("")}) {
    const Scan scan = read_scan_bytes(text, "part");
    EXPECT_EQ(scan.points.size(), 9U);
    EXPECT_FALSE(scan.long_triangles);
  }
}

}  // namespace
}  // namespace cradle
