#include "scans/alignment/alignment.h"

#include <gmock/gmock.h>

#include "scans/alignment/tooth_count.h"
#include "scans/random.h"
#include "tests/scans/command_line_refusal.h"
#include "tests/support/gear_sets.h"
#include "tests/support/manual_figure.h"
#include "tests/support/planted.h"
#include "tests/support/program.h"

namespace cradle {
namespace {

using testing::AllOf;
using testing::HasSubstr;

std::vector<Vec3> unposed_points(const CutMember& member, SimulationOptions options = {}) {
  options.points = member.member == Member::gear ? 200000 : 80000;
  options.with_triangles = options.posed = false;
  return simulate_scan(member, options).mesh.vertices;
}

Alignment align_points(std::vector<Vec3> points, const GearSet& set, Member member,
                       const AlignOptions& options) {
  const Scan scan = scan_of(std::move(points));
  const std::vector<Vec3> sample = shuffled_sample(scan, options.units);
  const FlankMap map(set[member]);
  return align_scan(scan, sample, set, map, options, find_member(scan, sample, set, map, options));
}

/// Returns the worst error, in micrometres. Every four poses have both members of both hands.
double expect_seeded_poses_found(unsigned poses) {
  double worst = 0;
  for (unsigned seed = 0; seed < poses; ++seed) {
    const GearSet set = axle_set(seed % 2 == 0 ? Hand::left : Hand::right);
    const Member member = kMembers[seed / 2 % 2];
    const SimulatedScan scan = simulate_scan(misset_member(set, member), {.points = 120000,
                                                                          .with_triangles = false,
                                                                          .seed = seed,
                                                                          .holes = 20,
                                                                          .strays = 0.01,
                                                                          .fixture = true});
    const Alignment found = align_points(scan.mesh.vertices, set, member, options_for(set[member]));
    const double residual = pose_residual(found.part_from_scan, scan.part_from_scan, set[member]);
    EXPECT_LT(residual, 3) << "seed " << seed;
    worst = std::max(worst, residual);
  }
  return worst;
}

TEST(Aligning, TwelveSeededPoses) { expect_seeded_poses_found(12); }

TEST(Aligning, DISABLED_AHundredSeededPoses) {
  expect_manual_figure("inspection", "alignment from 100 positions, worst, µm",
                       expect_seeded_poses_found(100), "0.7");
}

TEST(Aligning, WithNoBackFaceTheFaceConeServesAndThePlateDoesNot) {
  const GearSet set = axle_set();
  for (const Member member : kMembers) {
    const std::vector<Vec3> points =
        unposed_points(misset_member(set, member), {.fixture = true, .hide_back = true});
    const Alignment found =
        align_points(moved_points(points, seeded_pose(1).inverse()), set, member, options_for(set[member]));
    EXPECT_EQ(found.place, Alignment::Place::face_cone);
    EXPECT_THAT(found.no_mounting_face.worded(), HasSubstr("No face was found at the mounting distance"));
    EXPECT_LT(pose_residual(found.part_from_scan, seeded_pose(1), set[member]), 3);
  }
}

TEST(Aligning, TeethAloneGiveTheAxisWhateverTheirForm) {
  const GearSet set = axle_set();
  for (const Member member : kMembers) {
    std::vector<Vec3> points = unposed_points(misset_member(set, member, 3));
    std::erase_if(points, [&](const Vec3& point) {
      const FacePlace place = set[member].face.place_of(section_of(point));
      return std::abs(place.u) > 0.99 || std::abs(place.v) > 1.2;
    });
    const Alignment found =
        align_points(moved_points(points, seeded_pose(2).inverse()), set, member, options_for(set[member]));
    EXPECT_EQ(found.axis, Alignment::Axis::teeth);
    EXPECT_LT(pose_residual(found.part_from_scan, seeded_pose(2), set[member]), 3);
  }
}

TEST(Aligning, AShoulderTurnedOffItsPlaceIsStillTheDatum) {
  const GearSet set = axle_set();
  const CompareOptions options = options_for(set.pinion);
  const Body body{.mounting_distance = options.mounting_distance.value_or(mm(0)) + mm(0.3)};
  const Alignment found =
      align_points(unposed_points(set.pinion, {.body = body}), set, Member::pinion, options);
  EXPECT_NEAR(found.part_from_scan.translation().z(), -0.3, 0.001);
  EXPECT_NEAR(in_mm(found.face_cone_excess.value_or(mm(0))), 0.3 * sin(set.pinion.blank.face_angle), 0.001);
}

TEST(Aligning, AChuckOffCentreAndALargeTableDoNotPullTheAxis) {
  const GearSet set = axle_set();
  const CompareOptions options = options_for(set.pinion);
  const double back = in_mm(options.mounting_distance.value_or(mm(0)));
  std::vector<Vec3> points = unposed_points(set.pinion);
  Random random(3);
  for (int i = 0; i < 150000; ++i) {
    const Vec3 noise = 0.005 * random.normal_vector();
    points.emplace_back(turned(Vec3(25, 0, back + 20 + 40 * random.share()), 7 * i) + Vec3(0.03, 0, 0) +
                        noise);
    const Vec2 table(400 * random.share() - 200, 400 * random.share() - 200);
    points.emplace_back(Vec3(table.x(), table.y(), back + 60 + 0.0002 * table.x()) + noise);
  }
  const Alignment found =
      align_points(moved_points(points, seeded_pose(3).inverse()), set, Member::pinion, options);
  EXPECT_LT(pose_residual(found.part_from_scan, seeded_pose(3), set.pinion), 5);
}

TEST(Aligning, BestFitHidesPartOfASettingError) {
  const GearSet set = axle_set();
  const std::vector<Vec3> points = unposed_points(misset_member(set, Member::pinion));
  CompareOptions options = options_for(set.pinion);
  const auto total = [&](AlignMode mode) {
    options.mode = mode;
    const Comparison found = compare_points(points, set, Member::pinion, options);
    return std::hypot(in_um(deviations_of(found.flanks.concave.grid).rms()),
                      in_um(deviations_of(found.flanks.convex.grid).rms()));
  };
  EXPECT_LT(total(AlignMode::best_fit), total(AlignMode::datum) - 0.2);
  EXPECT_NEAR(total(AlignMode::none), total(AlignMode::datum), 0.2);
  options.mode = AlignMode::none;
  EXPECT_THAT(
      refusal_of([&] { align_points(moved_points(points, seeded_pose(4)), set, Member::pinion, options); }),
      HasSubstr("not in the part's frame"));
}

TEST(Aligning, RefusesTheWrongMemberHandAndUnitByName) {
  const GearSet set = axle_set();
  for (const Member member : kMembers) {
    const std::vector<Vec3> points =
        moved_points(unposed_points(misset_member(set, member), {.fixture = true}), seeded_pose(5));
    const Member mate = mate_of(member);
    EXPECT_THAT(command_line_refusal_of([&] { align_points(points, set, mate, {}); }),
                AllOf(HasSubstr("wrong member"), HasSubstr("--member " + std::string(name_of(member)))));
    EXPECT_THAT(refusal_of([&] { align_points(points, axle_set(Hand::right), member, {}); }),
                HasSubstr("wrong hand"));
    for (const ScanUnits units : {ScanUnits::inch, ScanUnits::m, ScanUnits::cm, ScanUnits::um}) {
      const std::vector<Vec3> scaled =
          moved_points(points, Eigen::Affine3d(Eigen::Scaling(1 / millimetres_in(units))));
      EXPECT_THAT(command_line_refusal_of([&] { align_points(scaled, set, member, {}); }),
                  HasSubstr("--scan-units " + std::string(name_of(units)) + "."));
      const Alignment found = align_points(scaled, set, member, {.units = units});
      EXPECT_LT(pose_residual(found.part_from_scan, seeded_pose(5).inverse(), set[member]), 3);
    }
  }
}

TEST(Aligning, RefusesWhatIsNoGear) {
  const GearSet set = axle_set();
  Random random(6);
  std::vector<Vec3> ball(20000);
  for (Vec3& point : ball) point = 40 * random.normal_vector().normalized();
  std::vector<Vec3> mist(20000);
  for (Vec3& point : mist) point = 15 * random.normal_vector();
  for (const std::vector<Vec3>& points : {ball, mist}) {
    EXPECT_THAT(refusal_of([&] { align_points(points, set, Member::pinion, {}); }),
                HasSubstr("were not found"));
  }
  EXPECT_THAT(
      refusal_of([&] { align_points(std::vector<Vec3>(5000, Vec3(1, 2, 3)), set, Member::gear, {}); }),
      HasSubstr("0 mm across"));
  EXPECT_THAT(refusal_of([&] { align_points({Vec3::Zero()}, set, Member::gear, {}); }), HasSubstr("too few"));
}

TEST(Aligning, CountsTeethWithNoModel) {
  const GearSet set = axle_set();
  for (const Member member : kMembers) {
    for (const double sector : {1.0, 0.34}) {
      const Scan scan = scan_of(
          moved_points(unposed_points(set[member], {.fixture = true, .sector = sector}), seeded_pose(7)));
      EXPECT_EQ(count_teeth(shuffled_sample(scan, ScanUnits::mm)), set[member].blank.teeth) << sector;
    }
  }
}

}  // namespace
}  // namespace cradle
