#include "settings/summary.h"

#include <gmock/gmock.h>

#include "core/fitting/least_squares.h"
#include "flanks/surface/swept_blade.h"
#include "jobs/files/job_file.h"
#include "jobs/job.h"
#include "jobs/toml/document.h"
#include "settings/calculating/summarize.h"
#include "settings/correcting/adjust.h"
#include "tests/settings/as_asked.h"
#include "tests/support/gear_sets.h"
#include "tests/support/manual_figure.h"
#include "tests/support/program.h"
#include "tests/support/typed_job.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

using enum Setting;
using testing::HasSubstr;

/// Returns the worst ease-off in micrometres RMS, and the worst root in millimetres.
std::pair<double, double> expect_axles_cut_as_asked(unsigned axles) {
  double worst_ease_off = 0;
  double worst_root = 0;
  for (unsigned seed = 0; seed < axles; ++seed) {
    SCOPED_TRACE(seed);
    const Summary summary = summarize({seeded_axle(seed)}, gleason_116());
    EXPECT_EQ(failures_of(summary), "");
    expect_cuts_as_asked(summary);
    for (const Side side : kSides) {
      const MeshProof& proof = summary.verification.mesh[side];
      worst_ease_off = std::max(worst_ease_off, in_um(proof.ease_off.residual(proof.target)));
      worst_root = std::max(worst_root, std::abs(in_mm(proof.pinion_root)));
      EXPECT_GE(in_mm(summary.roughing.pinion.value().stock.least[side]),
                in_mm(summary.roughing.pinion->allowance) - kMicron);
    }
  }
  return {worst_ease_off, worst_root};
}

TEST(SeededAxles, AreCutAsAsked) { expect_axles_cut_as_asked(20); }

TEST(SeededAxles, DISABLED_TwoHundredAreCutAsAsked) {
  const auto [ease_off, root] = expect_axles_cut_as_asked(200);
  expect_manual_figure("methods", "200 axles, worst ease-off, µm RMS", ease_off, "1.06");
  expect_manual_figure("methods", "200 axles, worst root, mm", root, "0.17");
}

/// Formate and generated, hypoid and bevel, shafts from 60 to 120 degrees, and ratios down to 1.
Design seeded_of_any_kind(unsigned seed) {
  Design design = seeded_axle(seed);
  design.gear_cut = seed % 3 == 0 ? GearCut::formate : GearCut::generated;
  design.shaft_angle = degrees(seed % 5 < 2 ? 90 : 60 + seed * 7 % 61);
  if (seed % 4 < 2) {
    design.offset = mm(0);
    design.pinion_spiral_angle = degrees(25 + seed % 16);
  }
  if (design.shaft_angle > degrees(95) || seed % 7 == 0) {
    design.pinion_teeth = design.gear_teeth * static_cast<int>(60 + 4 * (seed % 10)) / 100;
    design.gear_cut = GearCut::generated;
    design.offset *= 0.5;
  }
  return design;
}

TEST(SeededDesigns, OfEveryKindAreCutAsAskedOrPastTheMachinesReach) {
  int refused = 0;
  for (unsigned seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    const Request request{seeded_of_any_kind(seed)};
    const std::string refusal =
        refusal_of([&] { expect_cuts_as_asked(summarize(request, gleason_116(), Cuts::finishing)); });
    if (refusal == "no error") continue;
    ++refused;
    // The limit is the true cause if a machine with longer links and a steeper wedge cuts the design.
    EXPECT_THAT(refusal,
                testing::AnyOf(HasSubstr("of cutter tilt, and the"), HasSubstr("needs a radial of")));
    Machine larger = gleason_116();
    larger.link_span = mm(300);
    larger.wedge_angle = degrees(25);
    expect_cuts_as_asked(summarize(request, larger, Cuts::finishing));
  }
  expect_manual_figure("methods", "designs of every kind that are refused, of 100", refused, "2");
}

TEST(Examples, AreCutAsAsked) {
  for (const char* name :
       {"axle-8x43", "inch-10x41", "high-ratio-6x60", "iso-13x42", "iso-14x39", "new-job"}) {
    for (const bool generated : {false, true}) {
      SCOPED_TRACE(name);
      Request request = example(name);
      if (generated && !std::string(name).starts_with("iso")) continue;
      if (generated) request.design.gear_cut = GearCut::generated;
      const Summary summary = summarize(request, gleason_116());
      EXPECT_EQ(failures_of(summary), "");
      EXPECT_TRUE(summary.roughing.pinion);
      expect_cuts_as_asked(summary);
    }
  }
}

TEST(GearSetup, IsCloseToThePublishedOne) {
  const cradle::Setup gear = summarize(example("axle-8x43"), gleason_116()).gear.printed;
  EXPECT_NEAR(gear.value(horizontal), 79.06, 0.3);
  EXPECT_NEAR(gear.value(vertical), 83.96, 0.7);
  EXPECT_NEAR(in_degrees(gear.angle(machine_root_angle)), 75, 0.2);
}

TEST(GearSetup, AGeneratedGearRollsOnItsProcessConeOrKeepsItsBlades) {
  Request request = example("iso-14x39");
  const Summary plain = summarize(request, gleason_116());
  const MemberBlank& gear = plain.set.gear.blank;
  EXPECT_NEAR(plain.gear.printed.value(ratio_of_roll),
              cos(gear.pitch_angle - gear.root_angle) / sin(gear.pitch_angle), 1e-5);
  EXPECT_NEAR(in_degrees(plain.gear.printed.angle(machine_root_angle)), in_degrees(gear.root_angle), 0.2);

  request.gear.held.set(outside_blade_angle, degrees(18)).set(inside_blade_angle, degrees(22));
  const Summary bladed = summarize(request, gleason_116());
  EXPECT_EQ(failures_of(bladed), "");
  for (const Side side : kSides) {
    const FlankPoint point = bladed.set.gear.flanks[side].at(bladed.set.gear.face.pitch_point()).value();
    EXPECT_NEAR(in_degrees(flank_angles(point, bladed.set.gear.face, gear.hand).pressure), 20, 0.15);
  }
}

TEST(GearSetup, BladesUnlikeTheDesignWarn) {
  Request request = example("axle-8x43");
  request.gear.held.set(outside_blade_angle, degrees(21)).set(inside_blade_angle, degrees(17));
  EXPECT_THAT(worded(summarize(request, gleason_116()).all_warnings()),
              testing::Contains(HasSubstr("against the design's")));
}

TEST(Warnings, ReachOnlyTheCutsThatTheyConcern) {
  Request request = example("axle-8x43");
  request.gear.held.set(outside_blade_angle, degrees(21)).set(inside_blade_angle, degrees(17));
  const Summary summary = summarize(request, gleason_116(), Cuts::finishing);
  for (const CutInfo& cut : all_cuts()) {
    const bool is_warned =
        std::ranges::count(summary.warnings_for(cut.kind), "gear-angles-off-design", &Diagnostic::code) > 0;
    EXPECT_EQ(is_warned, cut.member == Member::gear) << cut.table;
  }
}

TEST(Checks, EachKindHasItsOwnRowAndIsNamedWithItsSubject) {
  for (int index = 0; index <= static_cast<int>(CheckKind::corrected_slot); ++index)
    EXPECT_EQ(static_cast<int>(info_of(static_cast<CheckKind>(index)).kind), index);
  EXPECT_EQ(Check{CheckKind::rolling}.name(), "Rolling");
  EXPECT_EQ((Check{CheckKind::ease_off, "drive"}.name()), "Ease-off, drive");
}

TEST(OldSummary, RecoversWhatItLacks) {
  const Request request = example("axle-8x43-incomplete");
  const Summary summary = summarize(request, gleason_116());
  EXPECT_EQ(failures_of(summary), "");
  EXPECT_NEAR(summary.pinion.concave.printed.value(eccentric_angle) / kMinute, 60 * 60 + 21, 5);
  EXPECT_NEAR(summary.pinion.convex.printed.value(eccentric_angle) / kMinute, 63 * 60 + 30, 5);
  EXPECT_NEAR(summary.pinion.concave.printed.value(machine_center_to_back), -1.13, 0.2);
  EXPECT_NEAR(summary.pinion.convex.printed.value(machine_center_to_back), 2.13, 0.2);
  EXPECT_NEAR(summary.gear.printed.value(machine_center_to_back), -3.65, 0.2);
  for (const SetupSheet* sheet : summary.sheets()) {
    for (const Setting setting : sheet->given.held.settings())
      EXPECT_EQ(sheet->forms.value(setting), sheet->given.held.value(setting));
  }
}

TEST(HeldValues, ACutterOnHandAndAnyOneSettingAreKept) {
  const Summary free = summarize(example("axle-8x43"), gleason_116());
  for (const SettingInfo& info : all_settings()) {
    if (info.is_cutter() || info.is_optional()) continue;
    SCOPED_TRACE(info.key);
    Request request = example("axle-8x43");
    const double value = free.pinion.concave.forms.value(info.setting) * 1.01;
    request.pinion.concave.held.set(point_diameter, inches(8.8)).set(info.setting, value);
    request.contact.concave.center = 0.45;
    const Summary summary = summarize(request, gleason_116(), Cuts::finishing);
    EXPECT_EQ(failures_of(summary), "");
    EXPECT_NEAR(summary.pinion.concave.forms.value(info.setting), value, 1e-9);
    EXPECT_EQ(summary.pinion.concave.printed.value(point_diameter), 8.8 * kInch);
    EXPECT_NEAR(summary.verification.mesh.concave.ease_off.shape.center, 0.45, 0.02);
  }
}

TEST(HeldValues, APinnedJobGivesTheSameSheet) {
  for (const char* name : {"axle-8x43-incomplete", "inch-10x41", "iso-14x39"}) {
    const Job job = read_job(example_file(std::string(name) + ".toml"), name);
    const Summary first = summarize(job, gleason_116());
    const Summary again = summarize(read_job(job_text(pinned(job, first)), "pinned"), gleason_116());
    EXPECT_EQ(failures_of(again), "");
    EXPECT_EQ(worded(again.all_warnings()), worded(first.all_warnings()));
    for (std::size_t i = 0; i < first.sheets().size(); ++i) {
      const cradle::Setup& printed = first.sheets()[i]->printed;
      for (const Setting setting : printed.settings())
        EXPECT_NEAR(again.sheets().at(i)->printed.value(setting), printed.value(setting), 1e-9);
    }
  }
}

TEST(HeldValues, EverySeededSummaryThatPassesCanBePinnedAndReadBack) {
  Machine machine = gleason_116();
  for (unsigned seed = 100; seed < 130; ++seed) {
    SCOPED_TRACE(seed);
    machine.formate_by_dials = seed % 2 == 0;
    const Job job{.name = "seeded",
                  .request = {seeded_of_any_kind(seed), seed % 4 == 0 ? Units::inch : Units::mm}};
    std::optional<Summary> first;
    if (refusal_of([&] { first = summarize(job, machine); }) != "no error") continue;
    const Summary again = summarize(read_job(job_text(pinned(job, *first)), "pinned"), machine);
    EXPECT_EQ(failures_of(again), failures_of(*first));
    EXPECT_EQ(again.gear.printed.settings(), first->gear.printed.settings());
    EXPECT_NEAR(in_mm(again.set.pinion.thickness()), in_mm(first->set.pinion.thickness()), 1e-7);
  }
}

TEST(Hands, ARightHandJobMirrorsTheLeftHandOne) {
  Request request = example("axle-8x43");
  const Summary left = summarize(request, gleason_116());
  request.design.pinion_hand = Hand::right;
  const Summary right = summarize(request, gleason_116());
  EXPECT_EQ(right.gear.printed.value(vertical), -left.gear.printed.value(vertical));
  for (const Side side : kSides) {
    const cradle::Setup& ours = right.pinion[side].forms;
    const cradle::Setup& theirs = left.pinion[side].forms;
    EXPECT_NEAR(ours.value(blank_offset), -theirs.value(blank_offset), 0.1);
    EXPECT_NEAR(wrap_signed(ours.value(basic_cradle_angle) + theirs.value(basic_cradle_angle)), 0,
                0.1 * kDegree);
    EXPECT_NEAR(wrap_signed(ours.value(basic_swivel) + theirs.value(basic_swivel) - kPi), 0, 0.1 * kDegree);
  }
}

TEST(Roll, CoversTheToothFromToeToHeel) {
  for (const Hand hand : {Hand::left, Hand::right}) {
    Request request = example("axle-8x43");
    request.design.pinion_hand = hand;
    const Summary summary = summarize(request, gleason_116());
    const SetupSheet& sheet = summary.pinion.concave;
    const Flank& flank = summary.set.pinion.flanks.concave;
    const auto share = [&](FacePlace place) {
      const double reading =
          sheet.printed.value(cradle_angle) - flank.at(summary.set.pinion.face.at(place)).value().roll;
      return wrap_signed(reading - in_radians(sheet.roll->cradle_at_toe)) /
             wrap_signed(in_radians(sheet.roll->cradle_at_heel - sheet.roll->cradle_at_toe));
    };
    for (const FacePlace& place : GridSize{.span = 1}.places()) EXPECT_NEAR(share(place), 0.5, 0.5 + 1e-9);
    EXPECT_LT(share({-1, 0}), share({1, 0}));
    EXPECT_NEAR(flank.at(summary.set.pinion.face.pitch_point()).value().roll, 0, kMinute);
  }
}

TEST(Roughing, LeavesItsStockOnBothFlanks) {
  Request request = example("axle-8x43");
  request.roughing.pinion.stock_allowance = mm(0.4);
  const Summary summary = summarize(request, gleason_116());
  const MachineContext context = summary.context(Member::pinion);
  const CutMember& finished = summary.set.pinion;
  const CutMember rough =
      cut_together(summary.set.blank, Member::pinion,
                   {context.dials.cut(summary.roughing.pinion.value().sheet.printed, Side::concave),
                    context.dials.cut(summary.roughing.pinion->sheet.printed, Side::convex)});
  // However the stock is divided, the two flanks' least shares add up to twice the allowance.
  BySide<double> least{HUGE_VAL, HUGE_VAL};
  for (const Side side : kSides) {
    for (const auto& point : finished.flanks[side].at(finished.face.grid(), 9)) {
      least[side] =
          std::min(least[side], distance_from_cut(rough.flanks[side], point.value().position).distance);
    }
    EXPECT_GT(least[side], 0.3);
  }
  EXPECT_THAT(least.concave + least.convex, testing::AllOf(testing::Ge(0.8), testing::Le(1.1)));

  request.roughing.pinion.held.set(point_width, 4.5)
      .set(outside_blade_angle, degrees(20))
      .set(inside_blade_angle, degrees(25));
  const Summary too_wide = summarize(request, gleason_116());
  EXPECT_FALSE(too_wide.roughing.pinion);
  EXPECT_THAT(worded(too_wide.all_warnings()), testing::Contains(HasSubstr("No roughing column")));
}

TEST(ShopMachine, ItsGearsStepsAndLimitsShapeTheSettings) {
  Machine machine = gleason_116();
  machine.change_gears = {32, 37, 41, 48, 55, 60, 71, 80};
  machine.steps[swivel_angle] = 10 * kMinute;
  machine.limits["machine_root_angle"] = {0, 90 * kDegree, true};
  machine.scales[Hand::left][swivel_angle] = {degrees(30), -1};
  const Summary summary = summarize(example("axle-8x43"), machine);
  EXPECT_EQ(failures_of(summary), "");
  expect_cuts_as_asked(summary);
  EXPECT_THAT(summary.pinion.concave.roll->ratio_gears, testing::IsSubsetOf(machine.change_gears));
  EXPECT_GE(summary.pinion.convex.printed.value(machine_root_angle), 0);

  machine = gleason_116();
  machine.change_gears = {30, 45, 70, 100};
  EXPECT_THAT(failures_of(summarize(example("axle-8x43-proven"), machine)), HasSubstr("Ease-off"));

  machine = gleason_116();
  machine.limits["pitch_diameter"] = {0, 250, false};
  EXPECT_THAT(worded(summarize(example("axle-8x43"), machine).all_warnings()),
              testing::Contains(HasSubstr("unconfirmed limit of 250")));
  machine.limits["pitch_diameter"].confirmed = true;
  EXPECT_THAT(failures_of(summarize(example("axle-8x43"), machine)),
              HasSubstr("past the shop's limit of 250"));
}

std::string trouble_with(const std::function<void(Request&)>& change, const char* name = "axle-8x43-proven") {
  Request request = example(name);
  change(request);
  std::string failures;
  const std::string refusal =
      refusal_of([&] { failures = failures_of(summarize(typed_job(request), gleason_116())); });
  return refusal == "no error" ? failures : refusal;
}

TEST(BadSettings, AreNamed) {
  const auto with = [](Setting setting, double value) {
    return trouble_with([=](Request& r) { r.pinion.concave.held.set(setting, value); });
  };
  EXPECT_THAT(trouble_with([](Request& r) { r.design.pinion_hand = Hand::right; }),
              HasSubstr("This gear is left-hand"));
  EXPECT_THAT(with(blank_offset, -23.31), HasSubstr("needs DOWN"));
  EXPECT_THAT(with(cradle_angle, 353.7 * kDegree), HasSubstr("puts the cutter above centre"));
  EXPECT_THAT(with(sliding_base, -20.2), HasSubstr("pinion.concave.settings.sliding_base at "));
  EXPECT_THAT(with(swivel_angle, 258.4 * kDegree), HasSubstr("pinion.concave.settings.swivel_angle at "));
  EXPECT_THAT(with(swivel_angle, 349.5 * kDegree), HasSubstr("pinion.concave.settings.swivel_angle at "));
  EXPECT_THAT(with(eccentric_angle, 61 * kDegree), HasSubstr("pinion.concave.settings.eccentric_angle at "));
  EXPECT_THAT(with(point_diameter, 8.85), HasSubstr("its unit"));
  EXPECT_THAT(with(radial, 100), HasSubstr("in one form"));
  EXPECT_THAT(trouble_with([](Request& r) { r.gear.held.set(machine_center_to_back, 3.65); }),
              testing::Not(""));
  EXPECT_THAT(
      trouble_with([](Request& r) { r.pinion.convex.held.set(basic_tilt, degrees(33)); }, "axle-8x43"),
      HasSubstr("of cutter tilt"));
  EXPECT_THAT(trouble_with([](Request& r) { r.contact.convex.length_crowning = mm(50); }),
              HasSubstr("write \"50 um\""));
  EXPECT_THAT(trouble_with([](Request& r) { r.design.depth.thickness_factor = -0.45; }, "new-job"),
              HasSubstr("pointed"));
}

TEST(Adjustment, CancelsAPlantedFaultAndKeepsTheCutterAndDepth) {
  const Summary summary = summarize(example("axle-8x43-proven"), gleason_116());
  const MachineContext context = summary.context(Member::pinion);
  const auto deviations = [&](cradle::Setup setup) {
    setup.set(eccentric_angle, setup.value(eccentric_angle) + 12 * kMinute)
        .set(blank_offset, setup.value(blank_offset) + 0.2);
    const Flank design = context.flank(summary.pinion.convex.printed, Side::convex).value();
    const Flank cut = context.flank(setup, Side::convex).value();
    std::vector<double> excess;
    for (const auto& point : design.at(context.face.grid(), 9)) {
      excess.push_back(
          distance_from_cut(cut.turned_by(design.middle().angle - cut.middle().angle), point.value().position)
              .distance);
    }
    return excess;
  };
  const std::vector<double> before = deviations(summary.pinion.convex.printed);
  FlankChange change{Side::convex, context.face.grid()};
  for (const double excess : before) change.wanted.emplace_back(-excess);
  const Adjustment adjustment =
      adjust_setup(context, summary.pinion.convex.printed, {change}, {.locked = {tilt_angle}});
  EXPECT_GT(root_mean_square(before), 15 * kMicron);
  EXPECT_LT(root_mean_square(deviations(adjustment.setup)), kMicron);
  EXPECT_NEAR(in_mm(adjustment.depth_change), 0, 0.01);
  for (const Setting kept : {point_diameter, ratio_of_roll, tilt_angle})
    EXPECT_EQ(adjustment.setup.value(kept), summary.pinion.convex.printed.value(kept));
}

}  // namespace
}  // namespace cradle
