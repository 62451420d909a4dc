#include <fmt/core.h>
#include <gmock/gmock.h>

#include "jobs/files/job_file.h"
#include "jobs/job.h"
#include "settings/calculating/summarize.h"
#include "settings/correcting/dial_move.h"
#include "tests/support/gear_kinds.h"
#include "tests/support/manual_figure.h"
#include "tests/support/planted.h"
#include "tests/support/program.h"
#include "tests/workflows/misset_machine.h"
#include "workflows/inspection/inspection.h"
#include "workflows/inspection/setup_correction.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

using testing::HasSubstr;
using enum Setting;
using CorrectionVerdict = SetupCorrection::Verdict;

std::vector<SetupCorrection> corrections_for(const Summary& summary, const Comparison& comparison,
                                             const DialChoice& dials = {}) {
  const MeasuredPart part = measured_part({.summary = summary, .comparison = comparison},
                                          {.machine = summary.machines[comparison.member].name});
  return correct_settings({}, summary, part, dials);
}

/// The worst values over a corrected part's flanks. The depth is in millimetres, and the rest are in
/// micrometres.
struct Recut {
  double left = 0;
  double past_prediction = -HUGE_VAL;
  double short_of_prediction = -HUGE_VAL;
  double depth_residual = 0;
};

Recut recut_after(const MissetMachine& machine, const std::vector<SetupCorrection>& corrections) {
  const BySide<Setup> after = settings_after(corrections);
  Recut recut;
  for (const SetupCorrection& setup : corrections) {
    const double depth = machine.root(after, setup.sides) - machine.root(machine.printed(), setup.sides);
    recut.depth_residual = std::max(recut.depth_residual, std::abs(depth - in_mm(setup.depth_change)));
    for (std::size_t i = 0; i < setup.sides.size(); ++i) {
      const double left = machine.rms(after, setup.sides[i]);
      recut.left = std::max(recut.left, left);
      recut.past_prediction = std::max(recut.past_prediction, left - in_um(setup.expected[i].rms()));
      recut.short_of_prediction = std::max(recut.short_of_prediction, in_um(setup.expected[i].rms()) - left);
    }
  }
  return recut;
}

void expect_as_predicted(const Recut& recut) {
  EXPECT_LE(recut.past_prediction, 2);
  EXPECT_LE(recut.short_of_prediction, 2);
  EXPECT_LE(recut.depth_residual, 0.1);
}

void expect_settable(const MachineContext& context, const SetupCorrection& setup) {
  for (const Setting setting : setup.after.settings()) {
    const double value = setup.after.value(setting);
    if (value == setup.before.value(setting)) continue;
    EXPECT_NEAR(value, context.nearest_settable(setting, value), 1e-9) << info_of(setting).key;
  }
}

MissetMachine seeded_machine(const Summary& summary, Member member, FaultKind kind, unsigned seed) {
  Random random(seed);
  MissetMachine machine{summary, member};
  machine.errors = seeded_errors(machine.printed().concave, kind, random);
  if (machine.worse_rms(machine.printed()) > 40) machine.scale_to(24 + 15 * random.share());
  return machine;
}

/// A Formate flank is the blade's own cone, so only the cutter can mend its angle.
DialChoice dials_for(const MissetMachine& machine) {
  if (machine.printed().concave.is_generated() || !machine.errors.has(inside_blade_angle)) return {};
  return {.freed = {inside_blade_angle, outside_blade_angle}};
}

/// No dial changes the lengthwise curve of a Formate flank.
bool is_beyond_the_dials(const MissetMachine& machine) {
  return !machine.printed().concave.is_generated() && machine.errors.has(cutter_diameter);
}

template <typename Visit>
void for_seeded_faults(Cases cases, unsigned rounds, Visit visit) {
  const std::vector<KindMember> members = members_of_kinds_and_jobs(cases);
  for (unsigned round = 0; round < rounds; ++round) {
    for (const auto& [name, summary, member, number] : members) {
      unsigned seed = (round * members.size() + number - 1) * kFaultKinds.size();
      for (const FaultKind kind : kFaultKinds) {
        const MissetMachine machine = seeded_machine(summary, member, kind, ++seed);
        SCOPED_TRACE(name + " " + machine.described());
        visit(machine, corrections_for(summary, machine.probed(0.4, seed), dials_for(machine)));
      }
    }
  }
}

void expect_seeded_faults_corrected(Cases cases) {
  for_seeded_faults(
      cases, 1, [](const MissetMachine& machine, const std::vector<SetupCorrection>& corrections) {
        const Recut recut = recut_after(machine, corrections);
        expect_as_predicted(recut);
        EXPECT_LE(recut.left,
                  is_beyond_the_dials(machine) ? std::max(3.0, machine.worse_rms(machine.printed())) : 3);
        for (const SetupCorrection& setup : corrections)
          expect_settable(machine.summary.context(machine.member), setup);
      });
}

TEST(Correcting, SeededFaultsOfCutterAndDialsLeaveThreeMicrometres) {
  expect_seeded_faults_corrected(Cases::everyday);
}
TEST(Correcting, DISABLED_SeededFaultsOfEveryKindLeaveThreeMicrometres) {
  expect_seeded_faults_corrected(Cases::all);
}

/// A row of the manual's table.
struct CorrectionRow {
  std::string group;
  const char* parts;
  const char* over_three;
  const char* worst;
  const char* prediction;
  const char* depth;
};

void expect_correction_row(const CorrectionRow& row, const std::vector<Recut>& recuts) {
  ASSERT_FALSE(recuts.empty()) << row.group;
  const auto worst = [&](double Recut::*value) { return std::ranges::max(recuts, {}, value).*value; };
  const auto figure = [&](const char* what, double measured, const char* stated) {
    expect_manual_figure("correction", row.group + ", " + what, measured, stated);
  };
  expect_manual_figure("correction", row.group, recuts.size(), row.parts, Stated::exactly);
  figure("still over 3 µm RMS", std::ranges::count_if(recuts, [](const Recut& one) { return one.left > 3; }),
         row.over_three);
  figure("worst, µm RMS", worst(&Recut::left), row.worst);
  figure("error of the prediction, µm",
         std::max(worst(&Recut::past_prediction), worst(&Recut::short_of_prediction)), row.prediction);
  figure("error of the depth, mm", worst(&Recut::depth_residual), row.depth);
}

TEST(Correcting, DISABLED_WideSweep) {
  std::map<std::string, std::vector<Recut>> groups;
  // These count the parts that stay over 3 µm, by their cause.
  int completed_pinions = 0;
  int upright_pinions = 0;
  int other_parts = 0;
  for_seeded_faults(
      Cases::all, 20, [&](const MissetMachine& machine, const std::vector<SetupCorrection>& corrections) {
        const Recut recut = recut_after(machine, corrections);
        groups[machine.member == Member::pinion           ? "pinions"
               : is_beyond_the_dials(machine)             ? "Formate gears with the wrong cutter diameter"
               : machine.printed().concave.is_generated() ? "generated gears"
                                                          : "Formate gears"]
            .push_back(recut);
        EXPECT_LE(machine.worse_rms(settings_after(corrections)),
                  std::max(3.0, machine.worse_rms(machine.printed())));
        if (recut.left <= 3 || is_beyond_the_dials(machine)) return;
        fmt::print("{}x{} {}: {:.1f} left of {:.1f} µm RMS\n", machine.summary.set.blank.pinion.teeth,
                   machine.summary.set.blank.gear.teeth, machine.described(), recut.left,
                   machine.worse_rms(machine.printed()));
        const bool has_both_blades_wrong =
            machine.errors.has(inside_blade_angle) && machine.errors.has(outside_blade_angle);
        if (machine.member == Member::gear) {
          other_parts += has_both_blades_wrong ? 0 : 1;
        } else if (has_both_blades_wrong) {
          ++completed_pinions;
        } else {
          ++(&machine.summary == &kind_named("no tilt, curved blades and Toprem") ? upright_pinions
                                                                                  : other_parts);
        }
      });
  for (const CorrectionRow& row : std::vector<CorrectionRow>{
           {"pinions", "1700", "10", "4.3", "2.0", "0.045"},
           {"Formate gears", "420", "0", "2.6", "1.2", "0.003"},
           {"generated gears", "1000", "11", "24", "1.4", "0.08"},
           {"Formate gears with the wrong cutter diameter", "280", "51", "8.4", "1.0", "0.003"}})
    expect_correction_row(row, groups[row.group]);
  expect_manual_figure("correction", "over 3 µm, completed pinions with both blades wrong", completed_pinions,
                       "7");
  expect_manual_figure("correction", "over 3 µm, pinions cut with no tilt", upright_pinions, "3");
  expect_manual_figure("correction", "over 3 µm, for a cause that the manual does not name", other_parts,
                       "0");
}

void expect_scanned_faults_corrected(Cases cases) {
  for (const auto& [name, summary, member, number] : members_of_kinds_and_jobs(cases)) {
    const unsigned seed = 1000 + number;
    const FaultKind kind =
        member == Member::gear ? FaultKind::one_dial : kFaultKinds[seed / 2 % kFaultKinds.size()];
    const MissetMachine machine = seeded_machine(summary, member, kind, seed);
    SCOPED_TRACE(name + " " + machine.described());
    const Recut recut = recut_after(machine, corrections_for(summary, machine.scanned()));
    EXPECT_LE(recut.left, 3);
    expect_as_predicted(recut);
  }
}

TEST(Correcting, SoDoFaultsMeasuredBySimulatedScans) { expect_scanned_faults_corrected(Cases::everyday); }
TEST(Correcting, DISABLED_SoDoFaultsOfEveryKindMeasuredBySimulatedScans) {
  expect_scanned_faults_corrected(Cases::all);
}

void expect_larger_faults_no_worse(Cases cases) {
  for (const auto& [name, summary, member, number] : members_of_kinds_and_jobs(cases)) {
    const unsigned seed = 2000 + number;
    MissetMachine machine = seeded_machine(summary, member, FaultKind::everything, seed);
    machine.scale_to(120);
    SCOPED_TRACE(name + " " + machine.described());
    const double found = machine.worse_rms(machine.printed());
    const Recut recut = recut_after(machine, corrections_for(summary, machine.probed(0.4, seed)));
    EXPECT_LE(recut.left, found);
    EXPECT_LE(recut.past_prediction, 0.05 * found);
  }
}

TEST(Correcting, ALargerFaultNeverLeavesMoreThanWasFoundOrPredicted) {
  expect_larger_faults_no_worse(Cases::everyday);
}
TEST(Correcting, DISABLED_NorDoesALargerFaultOfAnyKind) { expect_larger_faults_no_worse(Cases::all); }

void expect_no_wild_move(unsigned shapes) {
  const Summary summary =
      summarize(read_job_file(source_path("tests/data/guessed-17x24.toml")), gleason_116(), Cuts::finishing);
  const std::vector<FacePlace> places = GridSize{}.places();
  for (unsigned seed = 1; seed <= shapes; ++seed) {
    Random random(seed);
    const MissetMachine machine{summary, Member::pinion};
    Comparison comparison = machine.probed();
    for (const Side side : kSides) {
      std::array<double, 6> terms{};
      for (double& term : terms) term = 0.14 * random.normal();
      for (int node = 0; node < kNodes; ++node) {
        const auto [u, v] = places[node];
        comparison.flanks[side].grid[node].deviation =
            mm(terms[0] * u + terms[1] * v + terms[2] * u * u + terms[3] * v * v + terms[4] * u * v +
               0.2 * terms[5] * u * u * u);
      }
    }
    const std::vector<SetupCorrection> corrections = corrections_for(summary, comparison);
    for (const SetupCorrection& setup : corrections) {
      EXPECT_LE(in_degrees(swivel_turn(setup.before, setup.after)), 30);
      EXPECT_LE(setup.expected_rms, setup.measured_rms);
      // On a machine that only adds this shape, the next part is no worse than predicted.
      const Side side = setup.sides.front();
      const std::vector<double> moved =
          true_deviations(summary.set.pinion, machine.cut(settings_after(corrections)), side);
      InspectedGrid next = comparison.flanks[side].grid;
      for (int node = 0; node < kNodes; ++node) {
        next[node].deviation = std::isnan(moved[node])
                                   ? std::nullopt
                                   : std::optional(*next[node].deviation + mm(moved[node] * kMicron));
      }
      EXPECT_LE(in_um(deviations_of(next).rms()), in_um(setup.expected_rms) + 0.1);
    }
  }
}

TEST(Correcting, AShapeThatNoSettingMakesGetsNoWildMove) { expect_no_wild_move(3); }
TEST(Correcting, DISABLED_NorDoSixSuchShapes) { expect_no_wild_move(6); }

TEST(Correcting, FreeingMoreNeverPredictsOrLeavesWorse) {
  for (const std::size_t kind : {0, 3, 6}) {
    const MissetMachine machine =
        seeded_machine(kinds_and_jobs()[kind].second, Member::pinion, FaultKind::everything, kind);
    const Comparison comparison = machine.probed(0.4);
    std::optional<std::vector<SetupCorrection>> fewer;
    for (const std::vector<Setting>& freed :
         std::vector<std::vector<Setting>>{{},
                                           {ratio_of_roll},
                                           {ratio_of_roll, blade_angle},
                                           {ratio_of_roll, blade_angle, point_diameter}}) {
      const std::vector<SetupCorrection> more =
          corrections_for(machine.summary, comparison, {.freed = freed});
      for (std::size_t i = 0; fewer && i < more.size(); ++i)
        EXPECT_LE(more[i].expected_rms, (*fewer)[i].expected_rms);
      if (fewer) {
        EXPECT_LE(recut_after(machine, more).left, recut_after(machine, *fewer).left + 0.5);
      }
      fewer = more;
    }
  }
}

TEST(Correcting, OneWrongBladeOfAFormateCutterIsNotSharedOutButPointedTo) {
  const MissetMachine machine{kind_named("Formate, left hand"), Member::gear,
                              cradle::Setup().set(outside_blade_angle, 40 * kMinute)};
  const std::vector<SetupCorrection> corrections = corrections_for(machine.summary, machine.probed());
  expect_as_predicted(recut_after(machine, corrections));
  EXPECT_LE(machine.rms(settings_after(corrections), Side::convex), 4);
  EXPECT_GT(in_um(corrections.front().expected_rms), 10);
  EXPECT_LT(in_um(corrections.front().expected_with_cutter.value()), 1);
}

TEST(Correcting, AGearCutTooShallowHasItsDepthPutBack) {
  const MissetMachine machine{kind_named("Formate, left hand"), Member::gear,
                              cradle::Setup().set(machine_center_to_back, 0.3)};
  const SetupCorrection correction = corrections_for(machine.summary, machine.scanned()).front();
  EXPECT_NEAR(
      correction.after.value(machine_center_to_back) - correction.before.value(machine_center_to_back), -0.3,
      0.03);
  EXPECT_TRUE(correction.restores_depth);
}

TEST(Correcting, AThicknessThatWasNotMeasuredMovesNothing) {
  const MissetMachine machine{kind_named("Formate, left hand"), Member::gear,
                              cradle::Setup().set(machine_center_to_back, 0.3)};
  Comparison comparison = machine.probed();
  // Laid on its own flanks, a part is moved along its axis until the thickness is what suits them.
  comparison.alignment.place = Alignment::Place::flanks;
  const SetupCorrection correction = corrections_for(machine.summary, comparison).front();
  EXPECT_NEAR(in_mm(correction.depth_change), 0, 0.05);
  EXPECT_FALSE(correction.thickness_left || correction.feed);
}

TEST(Correcting, AGoodPartNeedsNoChange) {
  for (const Member member : kMembers) {
    const MissetMachine machine{kind_named("Formate, left hand"), member};
    for (const SetupCorrection& correction : corrections_for(machine.summary, machine.scanned())) {
      EXPECT_EQ(correction.verdict, CorrectionVerdict::within_noise);
      EXPECT_EQ(correction.after, correction.before);
      EXPECT_FALSE(correction.turn || correction.feed);
    }
    // A probe's scatter comes with no uncertainty to excuse it.
    for (unsigned seed = 1; seed <= 5; ++seed) {
      Comparison probed = machine.probed(1.5, seed);
      for (const Side side : kSides) {
        for (GridNode& node : probed.flanks[side].grid) node.uncertainty = mm(0);
      }
      EXPECT_LT(machine.worse_rms(settings_after(corrections_for(machine.summary, probed))), 1.5);
    }
  }
}

TEST(Correcting, LockedDialsStayAndAFreedCutterMayChange) {
  MissetMachine machine{kind_named("Formate, left hand"), Member::pinion,
                        cradle::Setup().set(blade_angle, degrees(0.3))};
  machine.scale_to(30);
  const auto correct = [&](const DialChoice& dials) {
    return corrections_for(machine.summary, machine.probed(), dials).front();
  };
  const std::vector<Setting> locked{tilt_angle, swivel_angle, machine_root_angle, blank_offset};
  const SetupCorrection held = correct({.locked = locked});
  const SetupCorrection freed = correct({.freed = {blade_angle}, .locked = locked});
  for (const Setting setting : locked) EXPECT_EQ(freed.after.value(setting), freed.before.value(setting));
  EXPECT_EQ(held.after.value(blade_angle), held.before.value(blade_angle));
  EXPECT_LT(freed.after.value(blade_angle), freed.before.value(blade_angle));
  EXPECT_LT(in_um(freed.expected_rms), in_um(held.expected_rms));
  EXPECT_THAT(refusal_of([&] { correct({.locked = {horizontal}}); }), HasSubstr("not on the pinion's sheet"));
  EXPECT_THAT(refusal_of([&] { correct({.locked = held.before.settings()}); }),
              HasSubstr("Every dial is locked"));
}

TEST(ReachingTheThickness, TurningThePinionAsToldDoesIt) {
  double error = 0.12;
  for (const auto& [name, summary] : gear_kinds()) {
    if (summary.pinion.concave.cuts_both()) continue;
    SCOPED_TRACE(name);
    error = -error;
    const CutMember& design = summary.set.pinion;
    CutMember part =
        cut_apart(summary.set.blank, Member::pinion,
                  {design.flanks.concave.cut(), design.flanks.convex.cut()}, design.thickness() + mm(error));
    Comparison comparison = MissetMachine{summary, Member::pinion}.probed();
    comparison.thickness_error = mm(true_thickness_error(design, part) * kMicron);
    for (const SetupCorrection& setup : corrections_for(summary, comparison)) {
      // The cut stays where it is in the machine, so on the work it comes round the other way.
      Flank& flank = part.flanks[setup.sides.front()];
      const Vec3 centre = flank.middle().position;
      flank = flank.turned_by(-in_radians(setup.turn.value().angle));
      EXPECT_NEAR((flank.middle().position - centre).norm(), in_mm(setup.turn->arc), 1e-4);
    }
    EXPECT_NEAR(in_um(part.thickness()), in_um(design.thickness()), 0.5);
  }
}

TEST(ReachingTheThickness, BothSetUpsTurnThePinionWhereOnlyOneFlankIsOut) {
  const Summary& summary = kind_named("Formate, left hand");
  const Comparison good = MissetMachine{summary, Member::pinion}.probed();
  MissetMachine misset{summary, Member::pinion, cradle::Setup().set(eccentric_angle, degrees(0.1))};
  misset.scale_to(15);
  for (const Side side : kSides) {
    Comparison comparison = good;
    comparison.flanks[side] = misset.probed().flanks[side];
    // On a part with two good flanks, the scanner could explain this much.
    comparison.uncertainty = mm(0.003);
    comparison.thickness_error = mm(0.012);
    const std::vector<SetupCorrection> setups = corrections_for(summary, comparison);
    ASSERT_EQ(setups.size(), 2U);
    for (const SetupCorrection& setup : setups) {
      const Side own = setup.sides.front();
      EXPECT_EQ(setup.verdict, own == side ? CorrectionVerdict::change : CorrectionVerdict::within_noise);
      ASSERT_TRUE(setup.turn && setup.sheet);
      const double stock = in_radians(setup.turn->angle) * summary.set.pinion.flanks[own].middle().lever();
      EXPECT_NEAR(stock, 0.006, 1e-6);
      EXPECT_NEAR(in_mm(setup.sheet->given.compensation.thickness_left.value()), 0.012, 1e-6);
    }
    comparison.flanks[side] = good.flanks[side];
    for (const SetupCorrection& setup : corrections_for(summary, comparison)) EXPECT_FALSE(setup.turn);
  }
}

TEST(ReachingTheThickness, AFlankWithTooLittleDataNeverLeavesHalfATurn) {
  const Summary& summary = kind_named("Formate, left hand");
  for (const Side side : kSides) {
    Comparison comparison = MissetMachine{summary, Member::pinion}.probed();
    comparison.thickness_error = mm(0.1);
    for (int node = 0; node < kCentreNode; ++node) comparison.flanks[side].grid[node].deviation.reset();
    const std::vector<SetupCorrection> setups = corrections_for(summary, comparison);
    EXPECT_EQ(setups.at(side == Side::concave ? 0 : 1).verdict, CorrectionVerdict::too_little_data);
    EXPECT_EQ(setups.at(0).turn.has_value(), setups.at(1).turn.has_value());
  }
}

TEST(ReachingTheThickness, FeedingTheGearOrChangingItsPointWidthAsToldDoesIt) {
  double error = 0.06;
  for (const auto& [name, summary] : kinds_and_jobs()) {
    SCOPED_TRACE(name);
    error = -error;
    const MissetMachine machine{summary, Member::gear, cradle::Setup().set(point_width, error)};
    const SetupCorrection setup = corrections_for(summary, machine.probed()).front();
    if (!setup.feed) {  // the correction has put the depth back already
      EXPECT_LT(std::abs(true_thickness_error(summary.set.gear, machine.cut({setup.after, setup.after}))),
                12);
      continue;
    }
    const cradle::Setup unfed =
        cradle::Setup(setup.after)
            .add(cradle::Setup().set(setup.feed->slide, setup.is_fed ? -setup.feed->change : mm(0)));
    const auto changed = [&](Setting setting, Length by) {
      const cradle::Setup one = cradle::Setup(unfed).set(setting, unfed.length(setting) + by);
      return BySide<cradle::Setup>{one, one};
    };
    const BySide<cradle::Setup> fed = changed(setup.feed->slide, setup.feed->change);
    const double half_step = 500 * summary.machines.gear.step(setup.feed->slide, summary.units);
    const double left = setup.is_fed ? in_um(setup.thickness_left.value()) : 0;
    EXPECT_NEAR(true_thickness_error(summary.set.gear, machine.cut(fed)), left, half_step + 1);
    if (std::abs(left) > half_step + 1) {
      EXPECT_LT(std::abs(left), in_um(summary.set.blank.backlash) / (left > 0 ? 4 : 2))
          << "a shorter feed still reaches the limits";
    }
    EXPECT_NEAR(machine.root(fed, setup.sides) - machine.root({unfed, unfed}, setup.sides),
                in_mm(setup.feed->depth_change), 0.002);
    EXPECT_NEAR(machine.worse_rms(fed), in_um(setup.feed->form_left), 0.3);
    EXPECT_NEAR(true_thickness_error(summary.set.gear,
                                     machine.cut(changed(point_width, setup.feed->point_width_change))),
                0, 1);
  }
}

}  // namespace
}  // namespace cradle
