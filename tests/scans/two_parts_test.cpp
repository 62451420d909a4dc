#include <gmock/gmock.h>

#include "tests/support/gear_kinds.h"
#include "tests/support/gear_sets.h"
#include "tests/support/planted.h"
#include "tests/support/program.h"

namespace cradle {
namespace {

using testing::Contains;
using testing::HasSubstr;

std::vector<Vec3> points_of(const CutMember& member, std::size_t points, double noise, unsigned seed = 1) {
  return simulate_scan(
             member,
             {.points = points, .with_triangles = false, .seed = seed, .noise = mm(noise), .posed = false})
      .mesh.vertices;
}

std::vector<Vec3> both(std::vector<Vec3> first, const std::vector<Vec3>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return moved_points(first, seeded_pose(9));
}

std::string refusal_of_points(const std::vector<Vec3>& points, const GearSet& set, Member member) {
  return refusal_of([&] { compare_points(points, set, member, options_for(set[member])); });
}

TEST(TwoParts, SideBySideOrStackedAreRefused) {
  const GearSet set = axle_set();
  for (const Member member : kMembers) {
    const std::vector<Vec3> good = points_of(set[member], 120000, 0.005);
    const std::vector<Vec3> bad = points_of(misset_member(set, member, 2), 60000, 0.005);
    const double across = 1.1 * in_mm(set[member].blank.outside_diameter);
    for (const Pose& place :
         {Pose(Eigen::Translation3d(across, 0, 0)), Pose(Eigen::Translation3d(0, 0, -110)),
          Pose(Eigen::Translation3d(600, 0, 0)) * seeded_pose(3)}) {
      EXPECT_THAT(refusal_of_points(both(good, moved_points(bad, place)), set, member),
                  HasSubstr("holds two " + std::string(name_of(member)) + "s"));
    }
  }
}

TEST(TwoParts, TheMateInTheScanIsNamed) {
  const GearSet set = axle_set();
  const std::vector<Vec3> points =
      both(points_of(set.pinion, 100000, 0.005),
           moved_points(points_of(set.gear, 100000, 0.005), Pose(Eigen::Translation3d(300, 0, 0))));
  EXPECT_THAT(worded(compare_points(points, set, Member::pinion, options_for(set.pinion)).warnings),
              Contains(HasSubstr("holds two parts. The pinion was measured, and not the gear")));
}

TEST(TwoParts, AModelExportedWithItsScanIsRefused) {
  const GearSet set = axle_set();
  for (const auto& [member, fault] :
       {std::pair{Member::pinion, 1.0}, {Member::gear, 0.0}, {Member::gear, 4.0}}) {
    for (const auto& [model, scanned] : {std::pair{30000, 170000}, {100000, 90000}, {170000, 30000}}) {
      EXPECT_THAT(refusal_of_points(both(points_of(set[member], model, 0),
                                         points_of(misset_member(set, member, fault), scanned, 0.005)),
                                    set, member),
                  HasSubstr("a model was exported with the scan"))
          << fault << " " << model;
    }
  }
}

TEST(TwoParts, TwoScansOnTopOfEachOtherAreRefused) {
  const GearSet set = axle_set();
  EXPECT_THAT(refusal_of_points(both(points_of(set.pinion, 100000, 0.004),
                                     points_of(misset_member(set, Member::pinion, 2), 90000, 0.004, 2)),
                                set, Member::pinion),
              HasSubstr("two surfaces lie over the flanks"));
}

TEST(TwoParts, AStepOrFeedMarksAreOneSurface) {
  const GearSet set = axle_set();
  const auto step = [](FacePlace at, int) { return at.v < -0.2 ? -0.04 : 0; };
  const auto marks = [](FacePlace at, int) { return 0.005 * sin(40 * at.v + 90 * at.u); };
  for (const double noise : {0.0, 0.003}) {
    for (const std::vector<Vec3>& points :
         {reshaped_points(set.pinion, step), reshaped_points(set.pinion, marks)})
      EXPECT_EQ(refusal_of_points(with_noise(points, 1, noise), set, Member::pinion), "no error");
  }
}

void expect_runout_read_as_one_surface(Cases cases) {
  for (const auto& [name, summary, member, number] : members_of_kinds(cases)) {
    for (const double runout : {0.2, 0.4}) {
      const GearSet& set = summary.set;
      SimulationOptions options{.points = 150000, .with_triangles = false};
      options.runout = mm(runout);
      EXPECT_NEAR(in_um(compare_simulated(set, set[member], options).runout.value().radial),
                  in_um(options.runout), 10)
          << name << " " << name_of(member) << " " << runout;
    }
  }
}

TEST(TwoParts, TeethThatAllDifferAreOneSurface) { expect_runout_read_as_one_surface(Cases::everyday); }
TEST(TwoParts, DISABLED_TeethThatAllDifferAreOneSurfaceInEveryKind) {
  expect_runout_read_as_one_surface(Cases::all);
}

TEST(TwoParts, AModelAloneHasNoScatter) {
  const GearSet set = axle_set();
  for (const Member member : kMembers) {
    EXPECT_THAT(worded(compare_simulated(set, set[member], {.noise = mm(0)}).warnings),
                Contains(HasSubstr("no scatter")));
    EXPECT_THAT(worded(compare_simulated(set, set[member], {.noise = mm(0.001)}).warnings),
                testing::IsEmpty());
  }
}

}  // namespace
}  // namespace cradle
