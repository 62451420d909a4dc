#include <gmock/gmock.h>

#include <regex>

#include "core/text.h"
#include "flanks/contact/assembly.h"
#include "flanks/surface/swept_blade.h"
#include "settings/calculating/summarize.h"
#include "tests/settings/as_asked.h"
#include "tests/support/typed_job.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

using testing::HasSubstr;
using testing::Not;

Design plain_bevel(int pinion_teeth, int gear_teeth) {
  return {.pinion_teeth = pinion_teeth,
          .gear_teeth = gear_teeth,
          .gear_pitch_diameter = mm(5.0 * gear_teeth),
          .gear_face_width = mm(22),
          .pinion_spiral_angle = degrees(35),
          .cutter_diameter = inches(6),
          .gear_cut = GearCut::generated};
}

/// How much more metal the pinion's real blade leaves than a sharp one, where the gear's tip touches it.
/// This is by the swept blade, and not by the tip's path that the warning follows.
double metal_under_gear_tip(const Summary& summary, Side side) {
  const GearSet& set = summary.set;
  const Flank& flank = set.pinion.flanks[side];
  Cut sharp = flank.without_toprem().cut();
  sharp.blade.edge_radius = mm(0);
  const Flank ideal = regenerate_flank(set.blank, Member::pinion, sharp).turned_by(flank.turn());
  double most = 0;
  for (const double u : {-0.8, -0.4, 0.0, 0.4, 0.8}) {
    const auto tip = set.gear.flanks[opposite(side)].at(set.gear.face.at({u, 1}));
    const auto mate = tip ? Assembly(set.blank).conjugate(*tip) : std::nullopt;
    const auto point = mate ? ideal.at(mate->section) : std::nullopt;
    if (point) most = std::max(most, distance_from_cut(flank, point->position).distance);
  }
  return most;
}

TEST(Fillets, OrdinaryBevelsDrawNoWarning) {
  for (const Design& design : {plain_bevel(20, 20), plain_bevel(15, 30)}) {
    const Summary summary = summarize({design}, gleason_116(), Cuts::finishing);
    EXPECT_EQ(failures_of(summary), "");
    EXPECT_THAT(joined(worded(summary.all_warnings()), "\n"), Not(HasSubstr("fillet")));
    for (const Side side : kSides) EXPECT_LT(metal_under_gear_tip(summary, side), kMicron);
  }
}

TEST(Fillets, AStrikeFailsAndTheTopremThatIsAdvisedClearsIt) {
  Request request = example("axle-8x43-proven");
  request.pinion.concave.held.set(Setting::edge_radius, 2.7);
  const Summary struck = summarize(typed_job(request), gleason_116());
  EXPECT_GT(metal_under_gear_tip(struck, Side::concave), 2 * kMicron);
  const std::string said = failures_of(struck) + joined(worded(struck.all_warnings()), "\n");
  EXPECT_THAT(failures_of(struck), HasSubstr("Rolling: The gear's tip strikes the pinion's concave fillet"));
  std::smatch advice;
  ASSERT_TRUE(std::regex_search(said, advice,
                                std::regex("toprem_depth = ([0-9.]+) and [a-z.]*toprem_angle = ([0-9])")))
      << said;

  request.pinion.concave.held.set(Setting::toprem_depth, std::stod(advice[1]))
      .set(Setting::toprem_angle, degrees(std::stod(advice[2])));
  const Summary cleared = summarize(request, gleason_116(), Cuts::finishing);
  EXPECT_EQ(failures_of(cleared), "");
  EXPECT_THAT(joined(worded(cleared.all_warnings()), "\n"), Not(HasSubstr("presses")));
  EXPECT_LT(metal_under_gear_tip(cleared, Side::concave), kMicron);
}

}  // namespace
}  // namespace cradle
