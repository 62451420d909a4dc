#include <fmt/core.h>
#include <gmock/gmock.h>

#include "flanks/surface/swept_blade.h"
#include "jobs/source.h"
#include "scans/measurement/deviation_table.h"
#include "scans/measurement/verdict.h"
#include "tests/support/gear_kinds.h"
#include "tests/support/gear_sets.h"
#include "tests/support/planted.h"
#include "tests/support/program.h"
#include "tests/support/thinning.h"

namespace cradle {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::HasSubstr;

void expect_true_flanks(const Comparison& found, const GearSet& set, const CutMember& cut, double within_um) {
  for (const Side side : kSides) {
    const CutMember& design = set[cut.member];
    std::vector<double> truth = true_deviations(design, cut, side);
    // A gear of low ratio may have its fillet, which is not measured, right up to the lowest row.
    for (int node = 0; node < kNodeColumns; ++node) {
      const GridNode& lowest = found.flanks[side].grid[node];
      if (!lowest.deviation &&
          flank_foot(design.flanks[side], design.face, lowest.place.u).value().v > lowest.place.v - 0.05)
        truth[node] = NAN;
    }
    EXPECT_LT(worst_residual(found.flanks[side].grid, truth), within_um);
  }
  EXPECT_NEAR(in_um(found.thickness_error), true_thickness_error(set[cut.member], cut), 2 * within_um);
}

/// The nodes of one slot, which is turned by a whole number of pitches.
std::vector<Vec3> probed_slot(const CutMember& cut, int slot = 0) {
  std::vector<Vec3> points;
  for (const Side side : kSides) {
    for (const auto& point : cut.flanks[side].at(cut.face.grid(), kNodeColumns)) {
      if (point) points.push_back(turned(point->position, slot * cut.pitch() + 0.4));
    }
  }
  return points;
}

CompareOptions as_it_lies() {
  CompareOptions options;
  options.mode = AlignMode::none;
  return options;
}

TEST(ThinnedMesh, KeepsItsDatumsAndItsCoverage) {
  const GearSet set = axle_set();
  for (const Member member : kMembers) {
    const CutMember cut = misset_member(set, member, 0.4);
    const Mesh dense = simulate_scan(cut, {.points = 100000, .noise = mm(0), .posed = false}).mesh;
    for (const double tolerance : {0.002, 0.02}) {
      SCOPED_TRACE(fmt::format("{} {}", name_of(member), tolerance));
      Mesh mesh = thinned(dense, tolerance);
      mesh.vertices = moved_points(with_noise(mesh.vertices, 1, 0.002), seeded_pose(4).inverse());
      std::string bytes;
      write_mesh(mesh, MeshFormat::stl, "", [&](std::string_view piece) { bytes += piece; });
      Scan scan = read_scan_bytes(bytes, "thin.stl");
      const Comparison found = compare_scan(scan, set, FlankMap(set[member]), options_for(cut));
      EXPECT_EQ(found.alignment.axis, Alignment::Axis::turned_surfaces);
      EXPECT_EQ(found.alignment.place, Alignment::Place::mounting_face);
      EXPECT_LT(pose_residual(found.alignment.part_from_scan, seeded_pose(4), cut), 2);
      EXPECT_EQ(verdict_line(found), "PASS. Every check was measured, and is within its limit.");
      expect_true_flanks(found, set, cut, 2);
    }
  }
}

TEST(ProbedPoints, FortyFiveAFlankGiveTheFormAndThicknessOfEveryKind) {
  for (const auto& [name, summary] : gear_kinds()) {
    for (const Member member : kMembers) {
      SCOPED_TRACE(name + " " + std::string(name_of(member)));
      const CutMember cut = misset_member(summary.set, member);
      const Comparison found = compare_points(probed_slot(cut, 3), summary.set, member, as_it_lies());
      EXPECT_EQ(found.source, Comparison::Source::probed_points);
      expect_true_flanks(found, summary.set, cut, 0.5);
      EXPECT_THAT(verdict_line(found), HasSubstr("single pitch, cumulative pitch, runout."));
    }
  }
}

TEST(ProbedPoints, OneHighPointIsBelievedAndPitchPointsGiveThePitch) {
  const GearSet set = axle_set();
  std::vector<Vec3> points = with_noise(probed_slot(set.pinion), 1, 0.0005);
  const FlankPoint high = set.pinion.flanks.concave.at(set.pinion.face.grid()[30]).value_or(FlankPoint{});
  points[30] += 0.03 * turned(high.normal, 0.4);
  for (int slot = 1; slot < 8; ++slot) {
    const double late = slot == 4 ? 0.05 / set.pinion.face.at({0, 0}).r : 0;
    for (const Side side : kSides)
      points.push_back(
          turned(set.pinion.flanks[side].middle().position, slot * set.pinion.pitch() + 0.4 + late));
  }
  const Comparison found = compare_points(points, set, Member::pinion, as_it_lies());
  EXPECT_NEAR(um(found.flanks.concave.grid[30].deviation), 30, 2);
  EXPECT_NEAR(um(found.flanks.convex.single_pitch), 50, 2);
  EXPECT_THAT(verdict_line(found), HasSubstr("FAIL: form of the mean flank, single pitch."));
  EXPECT_EQ(check_of(found, "runout").passed, true);
}

TEST(ProbedPoints, OutOfThePartsFrameOrOfOneFlankTheyAreRefused) {
  const GearSet set = axle_set();
  std::vector<Vec3> points = probed_slot(set.pinion);
  for (const Pose& pose : {seeded_pose(1), Pose(Eigen::Translation3d(0, 0, -165))}) {
    EXPECT_THAT(
        refusal_of([&] { compare_points(moved_points(points, pose), set, Member::pinion, as_it_lies()); }),
        HasSubstr("part's frame"));
  }
  EXPECT_THAT(worded(compare_points(points, set, Member::pinion, {}).warnings),
              Contains(HasSubstr("no scatter")));
  points.resize(kNodes);
  EXPECT_THAT(refusal_of([&] { compare_points(points, set, Member::pinion, as_it_lies()); }),
              HasSubstr("both flanks"));
}

TEST(OneSlot, OrOneToothIsMeasuredInThePartsFrameAndOnlyFittedOutOfIt) {
  const GearSet set = axle_set();
  for (const Member member : kMembers) {
    const CutMember cut = misset_member(set, member, 0.4);
    const FlankMap map(set[member]);
    const std::vector<Vec3> whole = simulate_scan(cut, {.points = member == Member::gear ? 1500000U : 300000U,
                                                        .with_triangles = false,
                                                        .posed = false})
                                        .mesh.vertices;
    for (const std::string piece : {"slot", "tooth"}) {
      SCOPED_TRACE(fmt::format("{} {}", name_of(member), piece));
      std::vector<Vec3> points = whole;
      std::erase_if(points, [&](const Vec3& point) {
        const std::optional<FlankHit> hit = map.nearest(map.place_of(point));
        return !hit || hit->tooth != (piece == "slot" && map.facing(hit->side) < 0 ? 3 : 2);
      });
      const Comparison found = compare_points(points, set, member, as_it_lies());
      expect_true_flanks(found, set, cut, 2);
      EXPECT_THAT(worded(found.warnings), Contains(HasSubstr("One " + piece + " was measured")));
      EXPECT_THAT(verdict_line(found), HasSubstr("PASS on what was measured"));

      const Comparison fitted = compare_points(moved_points(points, seeded_pose(2)), set, member, {});
      EXPECT_EQ(fitted.alignment.axis, Alignment::Axis::flanks);
      EXPECT_FALSE(fitted.passed());
    }
  }
}

std::string deviation_rows(const std::string& prefix, const std::function<double(int)>& value,
                           char separator = ',') {
  std::string rows;
  for (const Side side : kSides) {
    for (int node = 0; node < kNodes; ++node)
      rows += fmt::format("{1}{2}{0}{3}{0}{4}{0}{5}\n", separator, prefix, name_of(side), node % 9 + 1,
                          node / 9 + 1, value(node));
  }
  return rows;
}

Comparison compare_table(const std::string& text) {
  const GearSet set = axle_set();
  return compare_deviations(read_deviation_table(text, "grid.csv", 8), set, FlankMap(set.pinion), {});
}

TEST(DeviationTable, IsJudgedForFormAlone) {
  const std::string heading = "flank,column,row,deviation_um\n";
  const auto slope = [](double toe) { return [=](int node) { return toe * (4 - node % 9) / 4; }; };
  const Comparison inside = compare_table(heading + deviation_rows("", slope(19.9)));
  EXPECT_EQ(
      verdict_line(inside),
      "PASS on what was measured. Not measured: form of each tooth, raised metal, missing metal, metal in "
      "the path of the mate's tip, thickness, thickest tooth, single pitch, cumulative pitch, runout.");
  EXPECT_NEAR(um(inside.flanks.convex.grid[9].deviation), 19.9, 1e-9);
  EXPECT_FALSE(compare_table(heading + deviation_rows("", slope(20.1))).passed());
  EXPECT_THAT(worded(compare_table(heading + deviation_rows("", slope(0.03))).warnings),
              Contains(HasSubstr("micrometres")));

  std::string european =
      "\xEF\xBB\xBFsep=;\r\nFlank;Column;Row;\"Deviation (µm)\"\r\n" + deviation_rows("", slope(19.9), ';');
  std::ranges::replace(european, '.', ',');
  EXPECT_NEAR(um(compare_table(european).flanks.convex.grid[9].deviation), 19.9, 1e-9);

  const Comparison teeth = compare_table("tooth," + heading + deviation_rows("1,", slope(45)) +
                                         deviation_rows("4,", slope(0)) + deviation_rows("7,", slope(0)));
  EXPECT_NEAR(um(teeth.flanks.concave.grid[0].deviation), 15, 1e-9);
  EXPECT_THAT(verdict_line(teeth), testing::StartsWith("FAIL: form of each tooth."));
  EXPECT_THAT(worded(teeth.failures), Contains(HasSubstr("tooth 1 ")));
}

TEST(DeviationTable, MistakesNameTheirLine) {
  const auto refusal = [](const std::string& rows) {
    return refusal_of([&] { compare_table("flank,column,row,deviation_um\nconcave,1,1,2\n" + rows); });
  };
  EXPECT_THAT(refusal("concave,1,1,3\n"), AllOf(HasSubstr("grid.csv:3: "), HasSubstr("given before")));
  EXPECT_THAT(refusal("concave,5,9,3\n"), HasSubstr("9 columns from the toe and 5 rows"));
  EXPECT_THAT(refusal("concave,2,1,3,5\n"), HasSubstr("5 values"));
  EXPECT_THAT(refusal("concave,2,1\n"), HasSubstr("3 values"));
  EXPECT_EQ(refusal("concave,2,1,\n"), "no error");
  EXPECT_THAT(refusal("concave,2,1,\"3\n"), AllOf(HasSubstr("grid.csv:3: "), HasSubstr("quotation mark")));
  EXPECT_THAT(refusal("drive,2,1,3\n"), HasSubstr("not concave or convex"));
  EXPECT_THAT(refusal("convex,2,1,9999\n"), HasSubstr("past the limit"));
  EXPECT_THAT(refusal("convex,2,1,3x\n"), HasSubstr("grid.csv:3: "));
  EXPECT_THAT(refusal_of([] { compare_table("flank,column,row,deviation_mm\n"); }), HasSubstr("micrometres"));
  EXPECT_THAT(refusal_of([] { compare_table("x,y,z\n1,2,3\n"); }), HasSubstr("given as a scan"));
  EXPECT_THAT(worded(compare_table("flank,column,row,deviation_um\nconcave,1,1,2\n").failures),
              Contains(HasSubstr("nodes have data")));
}

}  // namespace
}  // namespace cradle
