// The solids that go to CAD and to finite elements, as other programs read them.

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <filesystem>
#include <sstream>

#include "core/files.h"
#include "core/text.h"
#include "flanks/surface/swept_blade.h"
#include "jobs/files/job_file.h"
#include "jobs/files/machine_file.h"
#include "jobs/job.h"
#include "jobs/toml/document.h"
#include "settings/calculating/summarize.h"
#include "tests/support/calculix.h"
#include "tests/support/gear_kinds.h"
#include "tests/support/meshes.h"
#include "tests/support/program.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

using testing::HasSubstr;

/// What Gmsh makes of a STEP file.
struct ReadByGmsh {
  double solids = 0;
  double open_edges = 0;
  double volume = 0;
  /// The mesh points within each face that was asked for.
  std::vector<std::vector<Vec3>> points;
};

ReadByGmsh read_by_gmsh(const ScratchFolder& folder, const std::string& path, const std::string& faces,
                        double spacing) {
  const std::string script = folder.write(
      "read.geo",
      fmt::format("SetFactory(\"OpenCASCADE\");\nall() = ShapeFromFile(\"{}\");\nsolids() = Volume{{:}};\n"
                  "open() = CombinedBoundary{{Surface{{:}};}};\n"
                  "Printf(\"found %g %g %.4f\", #solids(), #open(), Mass Volume{{1}});\n"
                  "Hide {{:}}\nRecursive Show {{Surface{{{}}};}}\nMesh.MeshOnlyVisible = 1;\n"
                  "Mesh.MeshSizeMax = {};\n",
                  path, faces, spacing));
  const Outcome gmsh = run_program({"gmsh", script, "-2", "-o", folder.path("faces.msh")});
  EXPECT_THAT(gmsh.out + gmsh.err, testing::Not(testing::ContainsRegex("Error|Warning")));
  ReadByGmsh read;
  std::istringstream(gmsh.out.substr(gmsh.out.find("found ") + 6)) >> read.solids >> read.open_edges >>
      read.volume;
  const std::string mesh = read_file(folder.path("faces.msh"), 1 << 28);
  std::istringstream blocks(mesh.substr(mesh.find("$Nodes") + 6));
  std::size_t block_count = 0;
  double idle = 0;
  blocks >> block_count >> idle >> idle >> idle;
  for (std::size_t block = 0; block < block_count; ++block) {
    int dimension = 0;
    std::size_t count = 0;
    blocks >> dimension >> idle >> idle >> count;
    std::vector<Vec3> points(count);
    for (std::size_t i = 0; i < count; ++i) blocks >> idle;
    for (Vec3& point : points) blocks >> point.x() >> point.y() >> point.z();
    if (dimension == 2 && count > 0) read.points.push_back(std::move(points));
  }
  return read;
}

void expect_closed_and_true_step_files(Cases cases) {
  const ScratchFolder folder;
  for (const KindMember& kind : members_of_kinds(cases)) {
    const std::string member(name_of(kind.member));
    SCOPED_TRACE(kind.name + ", " + member);
    const Summary& summary = kind.summary;
    const CutMember& cut = summary.set[kind.member];
    const std::string job = folder.write(
        "job.toml", job_text(pinned(Job{.name = "Set", .request = {summary.set.blank.design}}, summary)));
    const Outcome outcome = run_cradle({"solid", job, "--machine",
                                        folder.write("machine.toml", machine_text(summary.machines.pinion)),
                                        "--member", member, "-o", folder.path("part.step")});
    ASSERT_EQ(outcome.exit_code, 0) << outcome.err;
    EXPECT_EQ(outcome.out, "");

    // The second tooth's fillet, flank, flank and fillet.
    const ReadByGmsh read =
        read_by_gmsh(folder, folder.path("part.step"), "7, 8, 10, 11", cut.normal_module() / 7.3);
    EXPECT_EQ(read.solids, 1);
    EXPECT_EQ(read.open_edges, 0);
    EXPECT_NEAR(read.volume / enclosed_volume(make_solid(cut, {.graded = true})), 1, 0.002);
    ASSERT_EQ(read.points.size(), 4U);
    for (std::size_t face = 0; face < 4; ++face) {
      const Side side = (cut.facing(Side::concave) < 0) == (face < 2) ? Side::concave : Side::convex;
      double farthest = 0;
      for (std::size_t i = 0; i < read.points[face].size(); ++i) {
        const Vec3 point = turned(read.points[face][i], (face < 2 ? -1 : -2) * cut.pitch());
        farthest = std::max(farthest, std::abs(distance_from_cut(cut.flanks[side], point).distance));
      }
      EXPECT_LT(farthest / kMicron, face == 1 || face == 2 ? 1 : 3) << "face " << face;
      EXPECT_GT(read.points[face].size(), 20U);
    }
  }
}

TEST(StepFile, IsOneClosedSolidWithTheTrueFlanksAndTheMeshsVolume) {
  expect_closed_and_true_step_files(Cases::everyday);
}
TEST(StepFile, DISABLED_OfEveryKindIsOneClosedSolidWithTheTrueFlanks) {
  expect_closed_and_true_step_files(Cases::all);
}

TEST(StepFile, HoldsBothMembersInMeshAndTheBodyThatTheJobGives) {
  const ScratchFolder folder;
  const std::string job = folder.write(
      "job.toml", replaced(std::string(example_file("axle-8x43-proven.toml")), "[pinion]\n",
                           "[pinion]\nbore_diameter = 12\njournal_diameter = 70\njournal_length = 30\n"));
  for (const char* file : {"pair.STP", "pair.stl"})
    ASSERT_EQ(
        run_cradle({"solid", job, "--member", "both", "--roll", "10", "-o", folder.path(file)}).exit_code, 0);
  const ReadByGmsh read = read_by_gmsh(folder, folder.path("pair.STP"), "2", 2);
  EXPECT_EQ(read.solids, 2);
  EXPECT_EQ(read.open_edges, 0);
  const std::string mesh = read_file(folder.path("pair.stl"), 1 << 28);
  double nearest = HUGE_VAL;
  for (std::size_t at = 96; at < mesh.size(); at += 50) {
    std::array<float, 3> corner{};
    mesh.copy(reinterpret_cast<char*>(corner.data()), 12, at);
    nearest = std::min(nearest, (Vec3(corner[0], corner[1], corner[2]) - read.points.at(0).front()).norm());
  }
  EXPECT_LT(nearest, 1.5);
}

TEST(StepFile, NeedsNothingAtStartUpAndSaysHowToGetWhatIsMissing) {
  EXPECT_THAT(run_program({"ldd", cradle_program()}).out, testing::Not(HasSubstr("libTK")));
  const ScratchFolder folder;
  std::filesystem::create_directory(folder.path("bin"));
  std::filesystem::copy(cradle_program(), folder.path("bin/cradle"));
  const auto write_step = [&] {
    return run_program({folder.path("bin/cradle"), "solid", source_path("examples/axle-8x43-proven.toml"),
                        "--member", "pinion", "-o", folder.path("part.step")});
  };
  const Outcome missing = write_step();
  EXPECT_EQ(missing.exit_code, 3);
  EXPECT_THAT(missing.err, testing::AllOf(HasSubstr("not installed"), HasSubstr("tools/build-step"),
                                          HasSubstr("cradle-step")));
  folder.write("bin/cradle-step.so", "not a library");
  EXPECT_THAT(write_step().err, HasSubstr("cannot be loaded"));
  EXPECT_FALSE(std::filesystem::exists(folder.path("part.step")));
}

TEST(CalculixDeck, RunsAsItIsAndItsNamedFlankTakesTheLoad) {
  const ScratchFolder folder;
  const std::string job = source_path("examples/axle-8x43-proven.toml");
  const GearSet set = summarize(read_job_file(job), gleason_116(), Cuts::finishing).set;
  for (const Member member : kMembers) {
    ASSERT_EQ(run_cradle({"solid", job, "--member", std::string(name_of(member)), "--spacing", "3", "-o",
                          folder.path("teeth.inp")})
                  .exit_code,
              0);
    const std::string deck = read_file(folder.path("teeth.inp"));
    for (const char* name : {"NAME=CONCAVE_1,", "NAME=CONVEX_5,", "NSET=FILLET_CONVEX_3", "NSET=RIM"})
      EXPECT_THAT(deck, HasSubstr(name));
    const CalculixRun run = run_calculix(deck);
    Vec3 held;
    std::istringstream(run.printed.substr(run.printed.find('\n', run.printed.find("total force")))) >>
        held.x() >> held.y() >> held.z();

    // The rim must hold 100 MPa over the drive flank's area, summed here from its profiles.
    const Surface loaded = member == Member::pinion ? Surface::concave : Surface::convex;
    Vec3 area = Vec3::Zero();
    for (int column = 0; column < 40; ++column) {
      const auto toe = tooth_profile(set[member], column / 20.0 - 1);
      const auto heel = tooth_profile(set[member], (column + 1) / 20.0 - 1);
      for (std::size_t i = 1; i < toe.size(); ++i) {
        if (toe[i].surface == loaded && toe[i - 1].surface == loaded)
          area +=
              (toe[i].position() - heel[i - 1].position()).cross(heel[i].position() - toe[i - 1].position()) /
              2;
      }
    }
    EXPECT_LT((held - 100 * area).norm(), 0.002 * held.norm());
  }
  const auto refusal = [&](const std::string& member, const std::string& spacing, const char* file) {
    return run_cradle({"solid", job, "--member", member, "--spacing", spacing, "-o", folder.path(file)}).err;
  };
  EXPECT_THAT(refusal("both", "1", "pair.inp"), HasSubstr("of one member"));
  EXPECT_THAT(refusal("gear", "0.001", "gear.inp"), HasSubstr("million elements"));
  EXPECT_THAT(refusal("gear", "1", "gear.step"), HasSubstr("--spacing is for meshes"));
}

}  // namespace
}  // namespace cradle
