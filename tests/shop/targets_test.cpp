#include <fmt/core.h>
#include <gmock/gmock.h>

#include "core/files.h"
#include "core/text.h"
#include "flanks/contact/contact.h"
#include "jobs/files/job_file.h"
#include "shop/jobs/calculate.h"
#include "shop/jobs/save.h"
#include "shop/jobs/studies/change_target.h"
#include "shop/jobs/studies/contact.h"
#include "shop/jobs/studies/develop.h"
#include "shop/parts/correct.h"
#include "shop/parts/correct_from_mean.h"
#include "shop/parts/set_up_record.h"
#include "shop/stored/inspections.h"
#include "shop/stored/machines.h"
#include "shop/stored/revisions.h"
#include "tests/support/planted.h"
#include "tests/support/simulated_shop.h"

namespace cradle {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

struct Targets : testing::Test, SimulatedShop {
  static BySide<DevelopmentRequest> to_heel() {
    return {DevelopmentRequest{.steps = {{PatternMove::heel, 2.5}}}, {}};
  }
  static double drive_centre(const OpenJob& job) {
    return regenerate(job).verification.mesh.concave.ease_off.shape.center;
  }
  /// The pinion that the job's dials cut with these errors, from the first revision's design.
  TrueForm from_first(const OpenJob& job, const cradle::Setup& errors = {}) const {
    return true_form(regenerate(open), cut_on_machine(regenerate(job), Member::pinion, errors));
  }
  static std::string sheet_of(const OpenJob& job) {
    return render(summary_sheet_of(job.stored.value()), Format::text);
  }

  std::string axle = read_file(source_path("examples/axle-8x43.toml"));
  OpenJob open = add(axle);
  cradle::Setup fault =
      cradle::Setup().set(Setting::eccentric_angle, 8 * kMinute).set(Setting::sliding_base, 0.1);
  cradle::Setup other_fault = cradle::Setup().set(Setting::machine_root_angle, -7 * kMinute);
};

TEST_F(Targets, ACorrectionStaysWithItsMachineAndIsThereOnTheJobsReturn) {
  const OpenJob on_first = correct(open, fault);
  const OpenJob moved = move(on_first, "Bay 2");
  EXPECT_LT(worse_rms_of(from_first(moved)), 1) << "Bay 2 is true";
  EXPECT_THAT(sheet_of(moved),
              testing::AllOf(Not(HasSubstr("for this machine")), HasSubstr("correction for Bay 1")));

  const OpenJob on_second = correct(moved, other_fault);
  const OpenJob back = move(on_second, "Bay 1");
  EXPECT_TRUE(back.stored->verified);
  EXPECT_EQ(printed_dials(back), printed_dials(on_first));
  EXPECT_EQ(printed_dials(move(back, "Bay 2")), printed_dials(on_second));
}

TEST_F(Targets, ItReturnsFromAMachineOfAnotherKindAndToAFreshFile) {
  const OpenJob on_first = correct(open, fault);
  const OpenJob on_basic = move(on_first, "basic");
  EXPECT_EQ(printed_dials(move(on_basic, "Bay 1")), printed_dials(on_first));

  const auto revised = [&](const std::string& machine) {
    const Revision base = load_revision(shop, {.job = 1});
    const JobFile file{
        .bytes = axle + "# " + machine, .source = "axle", .machine = load_machine(shop, machine)};
    return open_revision(
        save_revision(shop, base.reference(), calculate_revision(shop, file, &base), {"engineer"}));
  };
  EXPECT_LT(worse_rms_of(from_first(revised("Bay 2"))), 1);
  EXPECT_LT(worse_rms_of(from_first(revised("Bay 1"), fault)), 2);
  const OpenJob again = revised("Bay 1");
  EXPECT_LT(worse_rms_of(from_first(again, fault)), 2) << "a file that lacks it does not withdraw it";
}

TEST_F(Targets, AJobFileKeepsEachMachinesCorrectionToo) {
  const OpenJob corrected = correct(open, fault);
  const auto placed = [&](const std::string& text, const char* machine) {
    const PlacedJob job = place_job(shop, read_job(text, "file"), load_machine(shop, machine),
                                    [&](const std::string& name) { return load_machine(shop, name); });
    return OpenJob{.job = job.job, .machines = job.machines};
  };
  const OpenJob elsewhere = placed(corrected.stored->job_text, "Bay 2");
  EXPECT_EQ(printed_dials(elsewhere), printed_dials(open));
  EXPECT_THAT(worded(regenerate(elsewhere).set_aside), Contains(HasSubstr("is for the machine Bay 1")));
  EXPECT_EQ(printed_dials(placed(job_text(elsewhere.job), "Bay 1")), printed_dials(corrected));
  const std::string untied = read_file(source_path("tests/data/job-corrected.toml"));
  EXPECT_TRUE(regenerate(placed(untied, "Bay 2")).pinion.convex.given.is_corrected())
      << "an older file names no machine, and keeps its meaning";
}

TEST_F(Targets, APartCutOnAnotherMachineCorrectsTheJobThere) {
  const OpenJob corrected = correct(open, fault, {.machine = "bay 2"});
  EXPECT_EQ(corrected.machines.pinion.name, "Bay 2");
  EXPECT_LT(worse_rms_of(from_first(corrected, fault)), 2);
  EXPECT_LT(worse_rms_of(from_first(move(corrected, "Bay 1"))), 1);
}

TEST_F(Targets, DevelopingAsACorrectionLeavesTheTargetAndALaterScanSaysSo) {
  const OpenJob developed = save(open, develop(shop, open, to_heel()));
  EXPECT_EQ(drive_centre(developed), drive_centre(open));
  const InspectionOutcome outcome = inspect(developed, Member::pinion, pinion(developed));
  EXPECT_FALSE(outcome.passed);
  EXPECT_THAT(worded(outcome.warnings), Contains(HasSubstr("from the tester")));
  EXPECT_THAT(worded(outcome.correction->cautions),
              Contains(testing::ContainsRegex("would undo (9.|100) %")));
  EXPECT_LT(worse_rms_of(from_first(move(developed, "Bay 2"))), 1);
}

TEST_F(Targets, DevelopingANewTargetMovesWhatPartsAreJudgedAgainstOnEveryMachine) {
  const OpenJob corrected = correct(open, fault);
  const OpenJob developed = save(corrected, develop(shop, corrected, to_heel(), {}, true));
  EXPECT_TRUE(developed.stored->verified);
  EXPECT_NEAR(drive_centre(developed), drive_centre(open) + 0.25, 0.03);
  EXPECT_GT(worse_rms_of(from_first(developed, fault)), 15);

  const InspectionOutcome outcome = inspect(developed, Member::pinion, pinion(developed, fault));
  EXPECT_TRUE(outcome.passed);
  EXPECT_LT(outcome.record->measures.rms_um, 2.5) << "the machine's correction still holds";
  EXPECT_FALSE(
      inspect(developed, Member::pinion, true_form(regenerate(developed), regenerate(open).set.pinion))
          .passed);
  EXPECT_NEAR(drive_centre(move(developed, "Bay 2")), drive_centre(developed), 0.01);
}

TEST_F(Targets, ACorrectionThatWaitedIsFittedToATargetThatMovedMeanwhile) {
  const OpenJob away = move(correct(open, fault), "Bay 2");
  const OpenJob back = move(save(away, develop(shop, away, to_heel(), {}, true)), "Bay 1");
  EXPECT_TRUE(back.stored->verified);
  EXPECT_NEAR(drive_centre(back), drive_centre(open) + 0.25, 0.03);
  EXPECT_LT(worse_rms_of(pinion(back, fault)), 2.5);
}

TEST_F(Targets, AMasterThatWasCutHereKeepsTheDialsAndIsWhatPartsAreCorrectedToward) {
  const TrueForm master = pinion(open, fault);
  EXPECT_FALSE(inspect(open, Member::pinion, master, {.serial = "M"}).passed);
  const OpenJob adopted = save(open, adopt_master(shop, open, {1, 1}, false));
  EXPECT_TRUE(adopted.stored->verified);
  EXPECT_EQ(printed_dials(adopted), printed_dials(open));
  const InspectionOutcome again = inspect(adopted, Member::pinion, master);
  EXPECT_LT(again.record->measures.rms_um, 1.2);
  EXPECT_THAT(render(again.findings.sheet, Format::text), HasSubstr("judged against the master (@1/1"));

  const JobFile other_design{replaced(adopted.stored->job_text, "backlash = 0.2", "backlash = 0.3"), "axle"};
  EXPECT_THAT(refusal_of([&] { calculate_revision(shop, other_design); }),
              HasSubstr("[pinion.master] was measured against"));
  const Calculation revised = calculate_revision(shop, other_design, &adopted.stored.value());
  EXPECT_THAT(Json::parse(revised.summary)["set_aside"].strings(),
              Contains(HasSubstr("master is for the old design")));

  EXPECT_LT(worse_rms_of(pinion(move(adopted, "Bay 2")), master), 2)
      << "a true machine gets dials that cut it";
  const OpenJob back = move(latest(1), "Bay 1");
  EXPECT_LT(worse_rms_of(pinion(correct(back, other_fault), other_fault), master), 2);
  const OpenJob removed =
      save(latest(1), remove_from_target(shop, latest(1), Member::pinion, &Target::master));
  EXPECT_LT(worse_rms_of(pinion(removed, other_fault)), 2.5);
}

TEST_F(Targets, ASampleMovesTheDialsAndTheContactTowardIt) {
  const Summary summary = regenerate(open);
  const auto shape = [](FacePlace place, int) { return 0.03 + 0.025 * place.u + 0.01 * place.u * place.v; };
  scan(open, Member::pinion, reshaped_points(summary.set.pinion, shape));
  const OpenJob adopted = save(open, adopt_master(shop, open, {1, 1}, true));
  const InspectionOutcome same = scan(adopted, Member::pinion, reshaped_points(summary.set.pinion, shape));
  EXPECT_LT(same.record->measures.rms_um, 1);
  EXPECT_NEAR(same.record->measures.thickness_error_um.value(), 0, 2);
  EXPECT_LT(inspect(adopted, Member::pinion, pinion(adopted)).record->measures.rms_um, 2.5);
  EXPECT_NEAR(in_um(regenerate(adopted).verification.pinion.chordal.thickness -
                    summary.verification.pinion.chordal.thickness),
              60 / cos(degrees(22.5)), 3);
  EXPECT_THAT(render(show_contact(shop, adopted, {}).sheet, Format::text),
              HasSubstr("the flanks of its master"));

  const Json difference = compare_inspections(shop, {1, 1}, {1, 2}).data;
  EXPECT_LT(difference["flanks"]["concave"]["rms_um"].number(), 1) << "one part, judged against two targets";
  EXPECT_NEAR(difference["thickness_um"].number(), 0, 2);
}

TEST_F(Targets, APartThatCannotBeAMasterIsRefused) {
  TrueForm sparse = pinion(open);
  std::fill_n(sparse.convex.begin(), 12, NAN);
  inspect(open, Member::pinion, sparse);
  EXPECT_THAT(refusal_of([&] { adopt_master(shop, open, {1, 1}, false); }), HasSubstr("too few nodes"));
  inspect(open, Member::pinion, pinion(open, cradle::Setup().set(Setting::eccentric_angle, 2 * kDegree)));
  EXPECT_THAT(refusal_of([&] { adopt_master(shop, open, {1, 2}, false); }), HasSubstr("the part meant"));
  unsigned seed = 1;
  const OpenJob other = add_seeded(seed);
  inspect(other, Member::pinion, pinion(other));
  EXPECT_THAT(refusal_of([&] { adopt_master(shop, open, {2, 1}, false); }), HasSubstr("another blank"));
  EXPECT_FALSE(compare_inspections(shop, {1, 2}, {2, 1}).data["same_blank"].boolean());
}

TEST_F(Targets, TwoInspectionsOfDifferentDesignsDifferAsThePartsDo) {
  inspect(open, Member::pinion, pinion(open));
  const OpenJob developed = save(open, develop(shop, open, to_heel(), {}, true));
  inspect(developed, Member::pinion, pinion(developed));
  const TrueForm truth = from_first(developed);
  const std::vector<Json> grid =
      compare_inspections(shop, {1, 1}, {1, 2}).data["flanks"]["concave"]["grid"].items();
  for (std::size_t node = 0; node < grid.size(); ++node)
    EXPECT_NEAR(grid[node]["deviation_um"].number(), truth.concave[node], 3);
  EXPECT_GT(worse_rms_of(truth), 15);
}

/// Heat treatment that turns the pressure angle by about 6' and the spiral angle by about 5', and grows the
/// teeth.
struct Hardening : Targets {
  /// In the part's frame. Each batch in the furnace scatters a little.
  std::vector<Vec3> hardened(const CutMember& soft, bool scatters = true) {
    const double half_depth = soft.face.tip_height(0) - soft.face.height_of(FacePlace{0, 0});
    const double pressure = (6 + (scatters ? 0.3 * random.normal() : 0)) * kMinute * half_depth;
    const double spiral = (5 + (scatters ? 0.1 * random.normal() : 0)) * kMinute * soft.face.half_width();
    return reshaped_points(
        soft, [=](FacePlace place, int) { return 0.01 - pressure * place.v + spiral * place.u; });
  }
  CutMember soft_part(const OpenJob& job, bool scatters = true) {
    return cut_on_machine(regenerate(job), Member::pinion, fault, scatters ? &random : nullptr);
  }
  void harden_five(const OpenJob& job) {
    for (int part = 1; part <= 5; ++part) {
      const CutMember soft = soft_part(job);
      const PartLabel label{.serial = std::to_string(part), .lot = "L1"};
      scan(job, Member::pinion, reshaped_points(soft, [](FacePlace, int) { return 0.0; }), label,
           Stage::soft);
      scan(job, Member::pinion, hardened(soft), label, Stage::hard);
    }
  }
};

TEST_F(Hardening, LearnedFromFivePartsItLeavesTheNextHardPartGood) {
  EXPECT_THAT(refusal_of([&] { learn_heat_treatment(shop, open, Member::pinion); }),
              HasSubstr("This job has none"));
  const OpenJob corrected = correct(open, fault);
  harden_five(corrected);
  EXPECT_GT(inspections_of(shop, 1).back().measures.rms_um, 12);
  const Proposal proposal = learn_heat_treatment(shop, corrected, Member::pinion);
  EXPECT_THAT(proposal.sheet.data["scatter_um"].number(), testing::AllOf(testing::Gt(0.2), testing::Lt(1.5)));
  EXPECT_NEAR(proposal.sheet.data["change"]["thickness_um"].number(), 20, 1.5);

  const OpenJob allowed = save(corrected, proposal);
  EXPECT_TRUE(allowed.stored->verified);
  const CutMember soft = soft_part(allowed);
  EXPECT_LT(scan(allowed, Member::pinion, hardened(soft), {}, Stage::hard).record->measures.rms_um, 2);
  const TrueForm as_cut = true_form(regenerate(allowed), soft);
  EXPECT_LT(inspect(allowed, Member::pinion, as_cut, {}, Stage::soft).record->measures.rms_um, 2);
  EXPECT_FALSE(inspect(allowed, Member::pinion, as_cut, {}, Stage::hard).passed);
  EXPECT_THAT(refusal_of([&] { inspect(allowed, Member::pinion, as_cut); }), HasSubstr("stage is needed"));
}

TEST_F(Hardening, ACorrectionFromAHardPartIsNotCountedTwice) {
  const InspectionOutcome hard =
      scan(open, Member::pinion, hardened(soft_part(open, false), false), {}, Stage::hard);
  const OpenJob corrected = open_revision(save_correction(shop, hard.record.value(), {"engineer"}));
  harden_five(corrected);
  const OpenJob allowed = save(corrected, learn_heat_treatment(shop, corrected, Member::pinion));
  EXPECT_LT(
      scan(allowed, Member::pinion, hardened(soft_part(allowed)), {}, Stage::hard).record->measures.rms_um,
      2);
}

TEST_F(Hardening, NoChangeIsNotLearnedAndAnOddPairIsLeftOut) {
  for (int part = 1; part <= 5; ++part) {
    const PartLabel label{.serial = std::to_string(part)};
    inspect(open, Member::pinion, pinion(open), label, Stage::soft);
    inspect(open, Member::pinion, pinion(open, part == 3 ? fault : cradle::Setup()), label, Stage::hard);
  }
  const Proposal proposal = learn_heat_treatment(shop, open, Member::pinion);
  EXPECT_FALSE(proposal.passed());
  EXPECT_THAT(proposal.job_text, IsEmpty());
  EXPECT_FALSE(proposal.sheet.data["parts"].at(2)["used"].boolean());
}

TEST_F(Targets, TheMeanOfSeveralPartsCancelsTheMachineAndNotOnePartsScatter) {
  const Summary summary = regenerate(open);
  for (int part = 0; part < 24; ++part) {
    const cradle::Setup errors =
        cradle::Setup(fault).set(Setting::machine_root_angle, (part % 2 == 0 ? 3 : -3) * kMinute);
    inspect(open, Member::pinion, pinion(open, errors), {.lot = "A"});
  }
  const OpenJob from_one = open_revision(save_correction(shop, inspections_of(shop, 1).back(), {"engineer"}));
  EXPECT_GT(worse_rms_of(pinion(from_one, fault)), 2.5);
  inspect(from_one, Member::pinion, pinion(from_one, fault), {.lot = "a"});
  inspect(from_one, Member::pinion, pinion(from_one, cradle::Setup().set(Setting::eccentric_angle, -kDegree)),
          {.lot = "A"});

  const Proposal mean = correct_from_mean(shop, from_one, Member::pinion, {.lot = "A"});

  EXPECT_FALSE(mean.sheet.data["parts"].at(25)["used"].boolean());
  EXPECT_LT(worse_rms_of(pinion(save(from_one, mean), fault)), 1.3);
  inspect(latest(1), Member::pinion, pinion(open), {.machine = "Bay 2"});
  const auto refusal = [&](const char* numbers) {
    return refusal_of([&] { correct_from_mean(shop, latest(1), Member::pinion, {.numbers = numbers}); });
  };
  EXPECT_THAT(refusal("1, 27"), HasSubstr("was cut on Bay 2"));
  EXPECT_THAT(refusal("3-99"), HasSubstr("27 inspections"));
}

TEST_F(Targets, ACorrectionStartsFromWhatWasReallySet) {
  const Summary summary = regenerate(open);
  const cradle::Setup slip = cradle::Setup().set(Setting::eccentric_angle, -12 * kMinute);
  const auto record = [&](Side side, const std::string& key, const std::string& reading) {
    return record_set_up(shop, open,
                         {.cut = fmt::format("Pinion {}", name_of(side)),
                          .as_set = {{key, reading}},
                          .thickness = "10.9",
                          .author = "setter"});
  };
  EXPECT_THAT(refusal_of([&] { record(Side::concave, "sliding_base", "0.05"); }),
              HasSubstr("not the change"));
  EXPECT_THAT(refusal_of([&] { record(Side::concave, "vertical", "3"); }),
              HasSubstr("not on the pinion's sheet"));
  for (const Side side : kSides)
    record(
        side, "eccentric_angle",
        print_angle(cradle::Setup(summary.pinion[side].printed).add(slip).angle(Setting::eccentric_angle)));

  // Left unrecorded, the slip would be taken for the machine's, and the new sheet would be wrong by as much.
  const InspectionOutcome outcome =
      inspect(open, Member::pinion, pinion(open, cradle::Setup(fault).add(slip)));
  EXPECT_NEAR(outcome.correction->setups.front()
                  .before.changes_from(summary.pinion.concave.printed)
                  .value(Setting::eccentric_angle),
              -12 * kMinute, 1e-9);
  const OpenJob corrected = open_revision(save_correction(shop, outcome.record.value(), {"engineer"}));
  EXPECT_LT(worse_rms_of(pinion(corrected, fault)), 2);
  EXPECT_TRUE(find_cut_to(shop, corrected.stored.value(), {.machine = "Bay 1"}, {}).as_set.empty());
  EXPECT_TRUE(find_cut_to(shop, open.stored.value(), {.machine = "Bay 2"}, {}).as_set.empty());

  // Dials that a setter found himself, and that cut a good part, are kept.
  const OpenJob second = add(axle);
  for (const Side side : kSides) {
    record_set_up(shop, second,
                  {.cut = info_of(pinion_cut(side)).table,
                   .as_set = {{"eccentric_angle", print_angle(cradle::Setup(summary.pinion[side].printed)
                                                                  .add(slip)
                                                                  .angle(Setting::eccentric_angle))}}});
  }
  const OpenJob kept = open_revision(
      save_correction(shop, inspect(second, Member::pinion, pinion(second)).record.value(), {"engineer"}));
  EXPECT_LT(worse_rms_of(pinion(kept, cradle::Setup().set(Setting::eccentric_angle, 12 * kMinute))), 0.1);
}

}  // namespace
}  // namespace cradle
