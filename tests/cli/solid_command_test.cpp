#include <gmock/gmock.h>

#include <filesystem>
#include <map>

#include "core/files.h"
#include "core/text.h"
#include "tests/support/meshes.h"
#include "tests/support/program.h"

namespace cradle {
namespace {

using testing::HasSubstr;
using testing::Not;

Outcome run_solid_command(std::vector<std::string> options) {
  options.insert(options.begin(), {"solid", source_path("examples/axle-8x43-proven.toml")});
  return run_cradle(options);
}

/// Joins the corners that have the same bytes, as a program that reads the file must.
Solid solid_in_stl(const std::string& path) {
  const std::string bytes = read_file(path, 1U << 30U);
  Solid solid;
  std::map<std::string_view, std::uint32_t> known;
  for (std::size_t at = 84; at < bytes.size(); at += 50) {
    auto& triangle = solid.triangles.emplace_back();
    for (std::size_t k = 0; k < 3; ++k) {
      const std::string_view corner(&bytes[at + 12 * (k + 1)], 12);
      const auto [entry, is_new] = known.emplace(corner, solid.vertices.size());
      triangle[k] = entry->second;
      std::array<float, 3> place{};
      corner.copy(reinterpret_cast<char*>(place.data()), 12);
      if (is_new) solid.vertices.emplace_back(place[0], place[1], place[2]);
    }
  }
  return solid;
}

TEST(SolidCommand, WritesClosedSolidsThatGmshFills) {
  const ScratchFolder folder;
  for (const char* member : {"pinion", "gear"}) {
    const std::string path = folder.path(std::string(member) + ".stl");
    ASSERT_EQ(run_solid_command({"--member", member, "--spacing", "2.5", "-o", path}).exit_code, 0);
    EXPECT_EQ(unpaired_edges(solid_in_stl(path)), 0);
    const std::string script = folder.write(
        "fill.geo", "Merge \"" + path +
                        "\";\nSurface Loop(1) = {1};\nVolume(1) = {1};\n"
                        "Mesh.Algorithm3D = 10;\nMesh.Optimize = 0;\nMesh.MeshSizeExtendFromBoundary = 0;\n");
    const Outcome gmsh = run_program({"gmsh", script, "-3", "-bin", "-o", folder.path("filled.msh")});
    EXPECT_EQ(gmsh.exit_code, 0) << gmsh.err;
    EXPECT_THAT(gmsh.out + gmsh.err, Not(HasSubstr("Error")));
    EXPECT_THAT(gmsh.out, testing::ContainsRegex("contains [0-9]{5,} tetrahedra"));
  }
}

TEST(SolidCommand, PlacesTheMembersInMeshAloneOrTogether) {
  const ScratchFolder folder;
  std::vector<Solid> solids;
  for (const char* member : {"pinion", "gear", "both"}) {
    ASSERT_EQ(run_solid_command(
                  {"--member", member, "--roll", "10", "--spacing", "1.5", "-o", folder.path("a.STL")})
                  .exit_code,
              0);
    solids.push_back(solid_in_stl(folder.path("a.STL")));
  }
  EXPECT_EQ(piercing_edges(solids[0], solids[1]), 0);
  EXPECT_EQ(unpaired_edges(solids[2]), 0);
  EXPECT_NEAR(enclosed_volume(solids[2]), enclosed_volume(solids[0]) + enclosed_volume(solids[1]), 1);
  // The end of the pinion's shaft lies on its axis, which runs along x at the offset.
  EXPECT_TRUE(std::ranges::any_of(solids[0].vertices, [](const Vec3& vertex) {
    return vertex.x() > 165 && std::hypot(vertex.y() - 25.4, vertex.z()) < 1e-4;
  }));
}

TEST(SolidCommand, WritesSectionsWithTheSamePointsInEach) {
  const ScratchFolder folder;
  for (const char* name : {"tooth.csv", "tooth.dxf"})
    ASSERT_EQ(run_solid_command({"--member", "gear", "--sections", "3", "-o", folder.path(name)}).exit_code,
              0);
  std::vector<std::string> lines = split(trimmed(decode_text(read_file(folder.path("tooth.csv")))), '\n');
  EXPECT_EQ(lines.front(), "section,point,surface,x,y,z");
  const std::size_t each = (lines.size() - 1) / 3;
  for (std::size_t i = 1; i <= each; ++i) {
    const auto toe = split(lines[i], ',');
    const auto heel = split(lines[i + 2 * each], ',');
    EXPECT_EQ(toe[0] + heel[0] + toe[1] + toe[2], "13" + heel[1] + heel[2]);
    EXPECT_NEAR(std::hypot(std::stod(heel[3]), std::stod(heel[4])), 295 / 2.0, 2.5);
  }
  const std::vector<std::string> drawing = split(read_file(folder.path("tooth.dxf")), '\n');
  EXPECT_THAT(joined(drawing, " "),
              testing::ContainsRegex("^0 SECTION 2 HEADER .*9 .INSUNITS 70 4 .*0 ENDSEC 0 SECTION"));
  EXPECT_EQ(std::ranges::count(drawing, "POLYLINE"), 3);
  EXPECT_EQ(std::ranges::count(drawing, "VERTEX"), 3 * each);
}

TEST(SolidCommand, RefusesWhatItCannotWrite) {
  const ScratchFolder folder;
  EXPECT_THAT(run_solid_command({"--member", "gear", "-o", folder.path("a.iges")}).err,
              HasSubstr("names no format"));
  EXPECT_THAT(run_solid_command({"--member", "gear", "--spacing", "1 um", "-o", folder.path("a.stl")}).err,
              HasSubstr("million points"));
  EXPECT_THAT(run_solid_command({"--member", "both", "-o", folder.path("a.dxf")}).err,
              HasSubstr("one member"));
  EXPECT_TRUE(std::filesystem::is_empty(folder.path()));
}

}  // namespace
}  // namespace cradle
