#include "tests/support/gear_kinds.h"

#include <gmock/gmock.h>

#include "core/least_squares.h"
#include "scans/correction.h"
#include "scans/random.h"
#include "tests/scans/planted.h"
#include "tests/support/gear_sets.h"
#include "tests/support/program.h"

namespace cradle {
namespace {

using testing::HasSubstr;
using enum Setting;

/// With every error that can be planted, and everything that a scanner adds or misses.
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
    EXPECT_LT(worst_miss(flank.grid, true_deviations(set[member], cut, side)), 2) << name_of(side);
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

TEST(EveryKind, GivesThemFromAThirdOfTheTeeth) {
  unsigned seed = 20;
  for (const auto& [name, summary] : gear_kinds()) {
    SCOPED_TRACE(name);
    for (const Member member : kMembers)
      expect_planted_errors(summary.set, member, {.points = 600000, .seed = ++seed, .sector = 0.34});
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

/// A machine that adds the same errors to whatever is set on it.
struct FaultyMachine {
  const Summary& summary;
  Member member;
  Setup errors;
  double gain = 1;

  [[nodiscard]] CutMember cut(BySide<Setup> setups) const {
    for (const Side side : kSides) {
      for (const Setting setting : errors.settings()) {
        if (setups[side].has(setting))
          setups[side].set(setting, setups[side].value(setting) + gain * errors.value(setting));
      }
    }
    return member_cut_with(summary, member, setups);
  }

  [[nodiscard]] BySide<Setup> printed() const {
    return {summary.sheet(member, Side::concave).printed, summary.sheet(member, Side::convex).printed};
  }

  /// Of the worse flank, from the exact flanks.
  [[nodiscard]] double rms(const BySide<Setup>& setups) const {
    double worse = 0;
    for (const Side side : kSides) {
      std::vector<double> deviations = true_deviations(summary.set[member], cut(setups), side);
      std::erase_if(deviations, [](double deviation) { return std::isnan(deviation); });
      worse = std::max(worse, root_mean_square(deviations));
    }
    return worse;
  }

  [[nodiscard]] std::vector<SetupCorrection> correct(const DialChoice& dials = {}) const {
    const SimulatedScan scan = simulate_scan(cut(printed()), {.with_triangles = false});
    return correct_settings(
        summary, compare_points(scan.mesh.vertices, summary.set, member, options_for(summary.set[member])),
        dials);
  }
};

FaultyMachine machine_off_by_thirty(const Summary& summary, Member member, const Setup& errors) {
  FaultyMachine machine{summary, member, errors};
  machine.gain = 30 / machine.rms(machine.printed());
  return machine;
}

Setup seeded_faults(unsigned seed) {
  Random random(seed);
  Setup errors;
  for (const Setting slide : {machine_center_to_back, horizontal, vertical})
    errors.set(slide, 0.1 * random.normal());
  for (const Setting dial : {machine_root_angle, eccentric_angle, swivel_angle, tilt_angle})
    errors.set(dial, 3 * kMinute * random.normal());
  return errors.set(sliding_base, 0.05 * random.normal()).set(blank_offset, 0.1 * random.normal());
}

TEST(Correcting, OnceLeavesTwoMicrometresOfThirty) {
  unsigned seed = 0;
  for (const auto& [name, summary] : gear_kinds()) {
    for (const Member member : kMembers) {
      SCOPED_TRACE(name + " " + std::string(name_of(member)));
      cradle::Setup errors = seeded_faults(++seed);
      if (member == Member::gear) errors.erase(tilt_angle);  // a gear's cutter stays upright
      const FaultyMachine machine = machine_off_by_thirty(summary, member, errors);
      BySide<cradle::Setup> corrected;
      double expected = 0;
      for (const SetupCorrection& correction : machine.correct()) {
        for (std::size_t i = 0; i < correction.sides.size(); ++i) {
          corrected[correction.sides[i]] = correction.after;
          expected = std::max(expected, in_um(rms_of(correction.expected[i])));
        }
        for (const Setting setting : correction.after.settings()) {
          const double value = correction.after.value(setting);
          const bool stays = info_of(setting).is_cutter() || setting == ratio_of_roll;
          EXPECT_NEAR(value,
                      stays ? correction.before.value(setting)
                            : summary.station(member).nearest_settable(setting, value),
                      1e-9);
        }
        if (member == Member::pinion) {
          EXPECT_LT(std::abs(in_mm(correction.depth_change)), 0.02);
        }
      }
      EXPECT_LE(machine.rms(corrected), 2);
      EXPECT_NEAR(machine.rms(corrected), expected, 0.5);
    }
  }
}

TEST(Correcting, AGearCutTooShallowHasItsDepthPutBack) {
  const Summary& summary = gear_kinds().front().second;
  const FaultyMachine machine{summary, Member::gear, cradle::Setup().set(machine_center_to_back, 0.3)};
  const SetupCorrection correction = machine.correct().front();
  EXPECT_NEAR(
      correction.after.value(machine_center_to_back) - correction.before.value(machine_center_to_back), -0.3,
      0.03);
}

TEST(Correcting, AGoodPartNeedsNoChange) {
  for (const Member member : kMembers) {
    for (const SetupCorrection& correction : FaultyMachine{gear_kinds().front().second, member}.correct()) {
      EXPECT_EQ(correction.verdict, SetupCorrection::Verdict::within_noise);
      EXPECT_EQ(correction.after, correction.before);
    }
  }
}

TEST(Correcting, LockedDialsStayAndAFreedCutterMayChange) {
  const Summary& summary = gear_kinds().front().second;
  const FaultyMachine machine =
      machine_off_by_thirty(summary, Member::pinion, cradle::Setup().set(blade_angle, degrees(0.3)));
  const std::vector<Setting> locked{tilt_angle, swivel_angle, machine_root_angle, blank_offset};
  const SetupCorrection held = machine.correct({.locked = locked}).front();
  const SetupCorrection freed = machine.correct({.freed = {blade_angle}, .locked = locked}).front();
  for (const Setting setting : locked) EXPECT_EQ(freed.after.value(setting), freed.before.value(setting));
  EXPECT_EQ(held.after.value(blade_angle), held.before.value(blade_angle));
  EXPECT_LT(freed.after.value(blade_angle), freed.before.value(blade_angle));
  EXPECT_LT(in_um(freed.expected_rms), in_um(held.expected_rms));
  EXPECT_THAT(refusal_of([&] { std::ignore = machine.correct({.locked = {horizontal}}); }),
              HasSubstr("not on the pinion's sheet"));
}

}  // namespace
}  // namespace cradle
