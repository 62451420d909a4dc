#include "tests/support/gear_kinds.h"

#include <gmock/gmock.h>

#include "flanks/surface/root_line.h"
#include "settings/calculating/summarize.h"
#include "tests/support/gear_sets.h"
#include "tests/support/planted.h"
#include "tests/support/program.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

using testing::HasSubstr;

/// Measures a simulated scan that has every error that can be planted, and everything that a scanner adds or
/// misses.
void expect_planted_errors(const GearSet& set, Member member, SimulationOptions options) {
  SCOPED_TRACE(name_of(member));
  options.with_triangles = false;
  options.thickness_error = mm(member == Member::pinion ? 0.06 : -0.04);
  options.cumulative_pitch = mm(0.025);
  options.holes = 15;
  options.strays = 0.01;
  options.fixture = true;
  const CutMember cut = misset_member(set, member);
  const SimulatedScan scan = simulate_scan(cut, options);
  const Comparison found = compare_points(scan.mesh.vertices, set, member, options_for(cut));
  EXPECT_NEAR(in_um(found.thickness_error),
              true_thickness_error(set[member], cut) + in_um(options.thickness_error), 4);

  const Pose turn = found.alignment.part_from_scan * scan.part_from_scan.inverse();
  const int teeth = cut.blank.teeth;
  const int renumbering =
      teeth + static_cast<int>(std::lround(std::atan2(turn(1, 0), turn(0, 0)) / cut.pitch()));
  for (const Side side : kSides) {
    const FlankErrors& flank = found.flanks[side];
    EXPECT_LT(worst_residual(flank.grid, true_deviations(set[member], cut, side)), 2) << name_of(side);
    int steps = 0;
    for (int tooth = 0; tooth < teeth; ++tooth) {
      const std::optional<Length> step = flank.teeth[(tooth + renumbering) % teeth].pitch_error;
      if (!step) continue;
      ++steps;
      EXPECT_NEAR(in_um(*step),
                  in_um(scan.place_errors[tooth] - scan.place_errors[(tooth + teeth - 1) % teeth]), 3);
    }
    EXPECT_GE(steps, options.sector == 1 ? teeth : teeth / 3 - 1);
    if (options.sector == 1) {
      EXPECT_NEAR(in_um(flank.cumulative_pitch.value_or(mm(0))), 25, 3);
    }
  }
}

TEST(EveryKind, GivesItsPlantedErrors) {
  unsigned seed = 0;
  for (const auto& [name, summary] : gear_kinds()) {
    SCOPED_TRACE(name);
    for (const Member member : kMembers)
      expect_planted_errors(summary.set, member, {.points = 400000, .seed = ++seed});
  }
}

void expect_planted_errors_from_a_third(Cases cases) {
  for (const auto& [name, summary, member, number] : members_of_kinds(cases)) {
    SCOPED_TRACE(name);
    expect_planted_errors(summary.set, member, {.points = 600000, .seed = 20 + number, .sector = 0.34});
  }
}

TEST(EveryKind, AFewGiveThemFromAThirdOfTheTeeth) { expect_planted_errors_from_a_third(Cases::everyday); }
TEST(EveryKind, DISABLED_GivesThemFromAThirdOfTheTeeth) { expect_planted_errors_from_a_third(Cases::all); }

TEST(EveryKind, AGoodPartHasTheWholeDepthThatItsSummaryGives) {
  for (const auto& [name, summary, member, number] : members_of_kinds_and_jobs(Cases::all)) {
    SCOPED_TRACE(name + ", " + std::string(name_of(member)));
    const CutMember& cut = summary.set[member];
    const double printed =
        in_mm((member == Member::gear ? summary.verification.gear : summary.verification.pinion).whole_depth);
    const SimulatedScan scan =
        simulate_scan(cut, {.points = 60000, .with_triangles = false, .seed = number, .posed = false});
    const Depths depths = measure_depths(FlankMap(cut), scan.mesh.vertices, mm(0));
    EXPECT_NEAR(in_mm(depths.design_whole_depth + depths.whole_depth_error.value().heel), printed, 0.008);
    // The deepest path of the blades' edge radii is a second way to the same bottom.
    double bottom = 0;
    for (const Side side : kSides)
      bottom +=
          cut.face.height_of(root_point(cut.flanks[side], cut.face, 1, BladeTip::rounded).value().section) /
          2;
    EXPECT_NEAR(cut.face.tip_height(1) - bottom, printed, 0.025);
  }
}

TEST(EveryKind, OneToothMoreIsRefusedByNumber) {
  const GearSet job = summarize(Request{axle_design()}, gleason_116(), Cuts::finishing).set;
  for (const Member member : kMembers) {
    Design design = axle_design();
    const int teeth = ++(member == Member::gear ? design.gear_teeth : design.pinion_teeth);
    const GearSet other = summarize(Request{design}, gleason_116(), Cuts::finishing).set;
    for (const double sector : {1.0, 0.34}) {
      const SimulatedScan scan =
          simulate_scan(other[member], {.with_triangles = false, .fixture = true, .sector = sector});
      EXPECT_THAT(refusal_of([&] { compare_points(scan.mesh.vertices, job, member, {}); }),
                  HasSubstr("the scan shows " + std::to_string(teeth) + " teeth"));
    }
  }
}

}  // namespace
}  // namespace cradle
