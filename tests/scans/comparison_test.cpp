#include "scans/measurement/comparison.h"

#include <gmock/gmock.h>

#include "core/files.h"
#include "core/json.h"
#include "flanks/solids/solid.h"
#include "flanks/surface/swept_blade.h"
#include "scans/measurement/deviation_cloud.h"
#include "scans/random.h"
#include "tests/support/gear_sets.h"
#include "tests/support/manual_figure.h"
#include "tests/support/planted.h"
#include "tests/support/program.h"

namespace cradle {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;

TEST(FlankTable, AgreesWithTheSweptBlade) {
  const GearSet set = axle_set();
  Random random(1);
  for (const Member member : kMembers) {
    const FlankMap map(set[member]);
    for (int trial = 0; trial < 400; ++trial) {
      const Side side = kSides[trial % 2];
      const FacePlace place{1.88 * random.share() - 0.94, 1.7 * random.share() - 0.78};
      const auto on_flank = set[member].flanks[side].at(set[member].face.at(place));
      if (!on_flank) FAIL() << "no flank";
      const Vec3 point = on_flank->position + 0.02 * random.normal() * on_flank->normal;
      const int slot = static_cast<int>(random.below(map.teeth()));
      const FlankHit hit = map.nearest(map.place_of(turned(point, slot * set[member].pitch())))
                               .value_or(FlankHit{.tooth = -1});
      EXPECT_EQ(hit.side, side);
      EXPECT_EQ(hit.tooth, (slot + (map.facing(side) < 0 ? 1 : 0)) % map.teeth());
      EXPECT_NEAR(hit.distance(), -distance_from_cut(set[member].flanks[side], point).distance,
                  0.5 * kMicron);
    }
  }
}

TEST(Comparing, OutsideScansGiveTheirPlantedErrors) {
  const std::string folder = outside_sample("scans");
  if (folder.empty()) GTEST_SKIP() << "no outside samples";
  const Json answers = Json::parse(read_file(folder + "/answers.json"));
  const GearSet set = axle_set();
  double good_pinion = NAN;  // these pinions have another backlash, so thickness is told from the good one
  double worst_node = 0;
  for (const std::string name : {"pinion-good.g3d", "pinion-misset.ply", "gear-misset.ply"}) {
    SCOPED_TRACE(name);
    const Json answer = answers[name];
    const Member member = name.starts_with("gear") ? Member::gear : Member::pinion;
    CompareOptions options;
    options.mounting_distance = mm(member == Member::gear ? 60 : 165);
    const Comparison found =
        compare_scan(read_scan(outside_sample("scans/" + name)), set, FlankMap(set[member]), options);
    if (name == "pinion-good.g3d") good_pinion = in_um(found.thickness_error);

    Pose truth = Pose::Identity();
    for (int i = 0; i < 12; ++i) truth(i / 4, i % 4) = answer["part_from_scan"].at(i / 4).at(i % 4).number();
    EXPECT_LT(pose_residual(found.alignment.part_from_scan, truth, set[member]), 2);
    EXPECT_EQ(found.passed(), name != "pinion-misset.ply");
    EXPECT_NEAR(in_um(found.thickness_error) - (member == Member::pinion ? good_pinion : 0),
                answer["thickness_error_um"].number(), 4);
    for (const Side side : kSides) {
      std::vector<double> planted;
      for (const Json& row : answer["deviation_um"][name_of(side)].items()) {
        for (const Json& node : row.items()) planted.push_back(node.number());
      }
      const double residual = worst_residual(found.flanks[side].grid, planted);
      EXPECT_LT(residual, 2);
      worst_node = std::max(worst_node, residual);
      EXPECT_NEAR(um(found.flanks[side].single_pitch), answer["single_pitch_um"].number(), 3);
      EXPECT_NEAR(um(found.flanks[side].cumulative_pitch), answer["cumulative_pitch_um"].number(), 3);
    }
  }
  expect_manual_figure("inspection", "scans from a separate simulator, worst node, µm", worst_node, "0.6");
}

TEST(Comparing, RunoutIsTwiceTheEccentricityAndLeavesTheMeanFlank) {
  const GearSet set = axle_set();
  for (const Member member : kMembers) {
    const Comparison found = compare_simulated(set, set[member], {.runout = mm(0.06)});
    const Runout runout = found.runout.value_or(Runout{});
    EXPECT_NEAR(in_um(runout.radial), 60,
                member == Member::pinion ? 5 : 3);  // 8 slots may straddle the peaks
    EXPECT_LT(worst_residual(found.flanks.concave.grid, std::vector<double>(kNodes)), 2);
    if (member == Member::gear) {
      EXPECT_LT(in_um(runout.cone), 0.4 * in_um(runout.radial));
    }
  }
}

TEST(Comparing, NamesTheShapeOfADeviation) {
  const GearSet set = axle_set();
  const auto shape = [](FacePlace at, int) {
    return (-10 * at.u * at.u + 4 * at.v * at.v + 3 * at.u * at.v) * kMicron / 0.64;
  };
  const FlankErrors found =
      compare_points(reshaped_points(set.pinion, shape), set, Member::pinion, options_for(set.pinion))
          .flanks.convex;
  EXPECT_NEAR(in_um(found.length_crowning), 10, 0.3);
  EXPECT_NEAR(in_um(found.profile_crowning), -4, 0.3);
  EXPECT_NEAR(in_um(found.twist), 12, 0.3);
}

TEST(Comparing, AngleErrorsAreThoseOfTheExactFlanks) {
  for (const Hand hand : {Hand::left, Hand::right}) {
    const GearSet set = axle_set(hand);
    for (const Member member : kMembers) {
      const CutMember cut = misset_member(set, member, 2);
      const Comparison found = compare_simulated(set, cut, {});
      for (const Side side : kSides) {
        const FlankAngles wanted = flank_angles(set[member].flanks[side].middle(), cut.face, cut.blank.hand);
        const FlankAngles made = flank_angles(cut.flanks[side].middle(), cut.face, cut.blank.hand);
        EXPECT_GT(std::abs(in_degrees(made.spiral - wanted.spiral)), 1.5 / 60);
        EXPECT_NEAR(in_degrees(found.flanks[side].spiral_angle), in_degrees(made.spiral - wanted.spiral),
                    0.4 / 60);
        EXPECT_NEAR(in_degrees(found.flanks[side].pressure_angle),
                    in_degrees(made.pressure - wanted.pressure), 0.6 / 60);
      }
    }
  }
}

TEST(Comparing, ADentShowsOnItsOwnToothAndIsNoStray) {
  const GearSet set = axle_set();
  const auto dent = [](FacePlace at, int tooth) {
    return tooth == 2 && std::abs(at.u - 0.4) < 0.1 && std::abs(at.v - 0.4) < 0.2 ? -0.06 : 0;
  };
  CompareOptions options;
  options.mode = AlignMode::none;
  const Comparison found = compare_points(reshaped_points(set.pinion, dent), set, Member::pinion, options);
  const int node = 3 * kNodeColumns + 6;
  EXPECT_NEAR(um(found.flanks.concave.teeth[2].grid[node].deviation), -60, 2);
  EXPECT_NEAR(um(found.flanks.concave.teeth[3].grid[node].deviation), 0, 2);
  EXPECT_NEAR(um(found.flanks.concave.grid[node].deviation), -60.0 / 8, 1);
  EXPECT_THAT(worded(found.failures), Contains(HasSubstr("The concave flank of tooth 3 is outside ±40 µm")));
}

TEST(Comparing, SprayOnEverySurfaceIsAllowedFor) {
  const GearSet set = axle_set();
  const Solid solid = make_solid(set.gear, {.spacing = mm(0.7)});
  std::vector<Vec3> normals(solid.vertices.size(), Vec3::Zero());
  for (const auto& [a, b, c] : solid.triangles) {
    const Vec3 area = (solid.vertices[b] - solid.vertices[a]).cross(solid.vertices[c] - solid.vertices[a]);
    for (const std::uint32_t corner : {a, b, c}) normals[corner] += area;
  }
  std::vector<Vec3> points = solid.vertices;
  for (std::size_t i = 0; i < points.size(); ++i) points[i] += 0.015 * normals[i].normalized();
  CompareOptions options = options_for(set.gear);
  EXPECT_GT(in_um(compare_points(points, set, Member::gear, options).thickness_error), 30);
  options.spray = mm(0.015);
  EXPECT_NEAR(in_um(compare_points(points, set, Member::gear, options).thickness_error), 0, 1);
  options.mounting_distance.reset();
  EXPECT_NEAR(in_um(compare_points(points, set, Member::gear, options).thickness_error), 0, 1);
}

TEST(Comparing, NodesWithoutDataAreEmptyAndTooManyFail) {
  const GearSet set = axle_set();
  std::vector<Vec3> points =
      simulate_scan(set.pinion, {.points = 100000, .with_triangles = false, .posed = false}).mesh.vertices;
  for (const auto& [from, columns] : {std::pair{0.69, 8}, {0.49, 7}}) {
    std::erase_if(points, [&, least = from](const Vec3& point) {
      const double u = set.pinion.face.u_of(section_of(point));
      return u > least && u < 1.01;
    });
    const Comparison found = compare_points(points, set, Member::pinion, options_for(set.pinion));
    EXPECT_FALSE(found.flanks.convex.grid[8].deviation);
    EXPECT_NEAR(coverage_of(found.flanks.convex.grid), columns / 9.0, 1e-9);
    EXPECT_EQ(found.passed(), columns == 8);
  }
}

TEST(Comparing, ShareWithinToleranceAndUncertaintyFollowTheNoise) {
  const GearSet set = axle_set();
  const Comparison found =
      compare_simulated(set, set.pinion, {.thickness_error = mm(-0.08), .noise = mm(0.02)});
  EXPECT_NEAR(found.share_within_tolerance(), 0.6827, 0.01);
  EXPECT_NEAR(in_um(found.flanks.concave.scatter), 20, 1.5);
  const GridNode& node = found.flanks.concave.grid[10];
  EXPECT_NEAR(in_um(node.uncertainty), 20 / std::sqrt(node.points), 0.1);
  EXPECT_THAT(worded(found.failures), IsEmpty());
}

TEST(Comparing, GradesStepByRootTwo) {
  // At 200 mm and module 4, grade 4 allows 6.8 µm of single pitch, 25.2 cumulative and 20.16 of runout.
  const PitchGrades grades = pitch_grades(mm(200), mm(4), mm(0.0067), mm(0.0505), mm(0.0402));
  EXPECT_EQ(grades.single_pitch, 4);
  EXPECT_EQ(grades.cumulative_pitch, 7);
  EXPECT_EQ(grades.runout, 6);
  EXPECT_EQ(grades.overall(), 7);
}

TEST(Comparing, TheCloudHasEveryPointWithItsDeviation) {
  const GearSet set = axle_set();
  const Scan scan = scan_of(reshaped_points(set.pinion, [](FacePlace at, int) { return 0.03 * at.u; }));
  const FlankMap map(set.pinion);
  std::string bytes;
  write_deviation_cloud(scan, map, compare_scan(scan, set, map, options_for(set.pinion)),
                        [&](std::string_view piece) { bytes += piece; });
  const Scan written = read_scan_bytes(bytes, "cloud");
  ASSERT_EQ(written.points.size(), scan.points.size());
  const PointRun& run = written.points.runs().front();
  int measured = 0;
  for (std::size_t i = 0; i < run.count; i += 7) {
    float deviation = 0;
    std::memcpy(&deviation, run.first + i * run.stride + 15, sizeof(deviation));
    if (std::isnan(deviation)) continue;
    ++measured;
    EXPECT_NEAR(deviation, 0.03 * set.pinion.face.u_of(section_of(run[i])), kMicron);
  }
  EXPECT_GT(measured, 300);
}

}  // namespace
}  // namespace cradle
