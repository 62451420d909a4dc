#include "settings/calculating/move.h"

#include <gmock/gmock.h>

#include "core/fitting/least_squares.h"
#include "flanks/surface/swept_blade.h"
#include "settings/calculating/summarize.h"
#include "tests/settings/as_asked.h"
#include "tests/support/gear_sets.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

using enum Setting;
using testing::HasSubstr;

Summary after_move(const Request& request, const Machines& from, const Machines& to) {
  return summarize(moved_to(request, summarize(request, from, Cuts::finishing), to), to, Cuts::finishing);
}

/// The RMS distance in millimetres of one flank's points from the other's swept blade, after the turn that
/// suits best.
double swept_residual(const CutMember& was, const CutMember& now, Side side) {
  std::vector<double> turns;
  std::vector<double> levers;
  const Flank flank =
      now.flanks[side].turned_by(was.flanks[side].middle().angle - now.flanks[side].middle().angle);
  for (const auto& point : was.flanks[side].at(was.face.grid({}), 9)) {
    levers.push_back(point.value().lever());
    turns.push_back(distance_from_cut(flank, point->position).distance / levers.back());
  }
  const double mean = mean_of(turns);
  for (std::size_t i = 0; i < turns.size(); ++i) turns[i] = (turns[i] - mean) * levers[i];
  return root_mean_square(turns);
}

TEST(Move, ToBasicSettingsGivesThePublishedSummarysOwn) {
  const Summary moved =
      after_move(example("axle-8x43-proven"), gleason_116(), *built_in_machine_named("basic"));
  EXPECT_EQ(failures_of(moved), "");
  const cradle::Setup& printed = moved.pinion.concave.printed;
  EXPECT_FALSE(printed.has(eccentric_angle) || printed.has_motions());
  EXPECT_NEAR(printed.value(radial), 111.712, 0.002);
  EXPECT_NEAR(in_degrees(printed.angle(basic_cradle_angle)), 66.092, 0.002);
  EXPECT_NEAR(in_degrees(printed.angle(basic_tilt)), 13.808, 0.002);
  EXPECT_NEAR(in_degrees(printed.angle(basic_swivel)), 316.592, 0.002);
  ASSERT_EQ(moved.moved.size(), 3U);
  for (const MovedCut& cut : moved.moved)
    EXPECT_TRUE(cut.same_cutter && in_um(cut.rms) < 0.1) << cut.info().table;
}

TEST(Move, TheStatedResidualIsTheRealOneAndFailsWhereItIsLarge) {
  const Request request = example("axle-8x43-proven");
  const Summary home = summarize(request, gleason_116(), Cuts::finishing);
  for (const Machine& machine : {no_16_with_modified_roll(), *built_in_machine_named("16")}) {
    const Summary moved = after_move(request, gleason_116(), {machine, gleason_116()});
    ASSERT_EQ(moved.moved.size(), 2U);
    EXPECT_EQ(moved.gear.printed, home.gear.printed);
    for (const Side side : kSides) {
      const double stated = in_mm(moved.moved[side == Side::concave ? 0 : 1].rms);
      EXPECT_NEAR(swept_residual(home.set.pinion, moved.set.pinion, side), stated,
                  0.05 * stated + 0.05 * kMicron);
      EXPECT_EQ(moved.pinion[side].forms.value(basic_tilt), 0);
    }
    if (machine.mechanism.modified_roll) {
      EXPECT_EQ(failures_of(moved), "");
    } else {
      EXPECT_THAT(failures_of(moved), HasSubstr("This machine cannot cut that flank"));
    }
  }
}

TEST(Move, ToEveryKindOfTiltKeepsTheFlank) {
  Machine direct = gleason_116();
  direct.mechanism.tilt = Mechanism::Tilt::direct;
  Machine second = gleason_116();
  second.second_wedge_solution = {Hand::left, Hand::right};
  second.set_scale(swivel_angle, Hand::right, {degrees(90), -1});
  const std::vector<Machine> machines{no_16_with_modified_roll(), direct, *built_in_machine_named("basic"),
                                      second};
  for (std::size_t i = 0; i + 1 < machines.size(); ++i) {
    SCOPED_TRACE(i);
    const Request request{seeded_axle(static_cast<unsigned>(i))};
    const Summary home = summarize(request, machines[i], Cuts::finishing);
    const Summary moved = after_move(request, machines[i], machines[i + 1]);
    for (const Member member : kMembers) {
      for (const Side side : kSides)
        EXPECT_LT(swept_residual(home.set[member], moved.set[member], side), 2 * kMicron);
    }
  }
}

TEST(Mirror, ARightHandJobMirrorsTheLeftHandOne) {
  for (const PinionCut cut : {PinionCut::fixed_setting, PinionCut::completing}) {
    Machine machine = *built_in_machine_named("basic");
    Design design = axle_design();
    design.pinion_cut = cut;
    design.depth = {.taper = Taper::duplex};
    if (cut == PinionCut::fixed_setting) machine.mechanism.tilt = Mechanism::Tilt::none;
    const Summary left = summarize({design}, machine, Cuts::finishing);
    design.pinion_hand = Hand::right;
    const Summary right = summarize({design}, machine, Cuts::finishing);
    EXPECT_EQ(failures_of(left) + failures_of(right), "");
    for (const Side side : kSides) {
      const cradle::Setup& one = left.pinion[side].forms;
      const cradle::Setup& other = right.pinion[side].forms;
      EXPECT_NE(one.value(modified_roll_2c), 0);
      for (const Setting negated : {modified_roll_2c, helical_motion, blank_offset, vertical})
        EXPECT_NEAR(one.value_or(negated, 0), -other.value_or(negated, 0), 0.002) << info_of(negated).key;
      for (const Setting kept : {modified_roll_6d, sliding_base, horizontal, ratio_of_roll})
        EXPECT_NEAR(one.value(kept), other.value(kept), 0.002) << info_of(kept).key;
    }
  }
}

}  // namespace
}  // namespace cradle
