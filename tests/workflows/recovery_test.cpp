#include "workflows/recovery/recovery.h"

#include <gmock/gmock.h>

#include <regex>

#include "core/text.h"
#include "jobs/files/job_file.h"
#include "scans/random.h"
#include "settings/calculating/move.h"
#include "settings/calculating/summarize.h"
#include "settings/correcting/development.h"
#include "tests/support/gear_sets.h"
#include "tests/support/manual_figure.h"
#include "tests/support/old_sets.h"
#include "tests/support/planted.h"
#include "tests/support/program.h"
#include "workflows/contact_study.h"
#include "workflows/crib/crib_choice.h"
#include "workflows/recovery/findings.h"
#include "workflows/recovery/mate.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

using testing::Contains;
using testing::HasSubstr;

/// The published set, whose settings came from no fit of this program's.
const OldSet& published_axle() {
  static const OldSet old{
      "published", summarize(read_job_file(source_path("examples/axle-8x43-proven.toml")), gleason_116()),
      gleason_116()};
  return old;
}

Scan axle_scan(Member member, const OldScan& options = {}) {
  return old_scan(published_axle().set()[member], options);
}

/// A twist and a bow that no Formate setting cuts.
double quenched(Side side, FacePlace place, int /*tooth*/) {
  return (side == Side::convex ? 0.025 : -0.015) * place.u * place.v + 0.012 * square(place.v);
}

TEST(Recovery, ThePublishedSetComesBackAsItsDrawing) {
  const Recovered found =
      recover_from(axle_scan(Member::gear), axle_scan(Member::pinion), published_axle().housing(true, true));
  const std::string text = commented_job_text(found.recovery, found.summary.set, {});
  for (const char* line :
       {"gear_pitch_diameter = 295  # measured", "gear_face_width = 41  # measured",
        "cutter_diameter = 228.6  # measured", "gear_cut = \"formate\"", "outside_blade_angle = 25\n",
        "inside_blade_angle = 20\n", "point_width = 2.54\n", "offset = 25.4  # given"})
    EXPECT_THAT(text, HasSubstr(line));
  EXPECT_EQ(job_text(read_job(text, "job")), job_text(found.recovery.job));
  const Blank& blank = found.summary.set.blank;
  EXPECT_NEAR(in_mm(blank.gear.addendum), 1.59, 0.08);
  EXPECT_NEAR(in_mm(blank.clearance), 1.53, 0.08);
  EXPECT_NEAR(in_mm(blank.backlash), 0.2, 0.01);
  EXPECT_NEAR(in_degrees(blank.pinion.face_angle), 16.16, 0.1);
  EXPECT_TRUE(found.summary.verification.passed());
}

TEST(Recovery, TheMeshNamesAWrongValueOfTheHousing) {
  const Scan gear = axle_scan(Member::gear);
  const Scan pinion = axle_scan(Member::pinion);
  const RecoveryRequest right = published_axle().housing(true, true);
  const std::array truth{25.4, kPi / 2, in_mm(*right.mounting_distances.pinion),
                         in_mm(*right.mounting_distances.gear)};
  for (const HousingValue value : kHousingValues) {
    RecoveryRequest request = right;
    if (value == HousingValue::offset) request.offset += mm(1.5);
    if (value == HousingValue::shaft_angle) request.shaft_angle = degrees(89);
    if (value == HousingValue::pinion_distance) *request.mounting_distances.pinion -= mm(1.5);
    if (value == HousingValue::gear_distance) *request.mounting_distances.gear += mm(1);
    const Recovery recovery = recover({pinion, gear}, request, gleason_116());
    EXPECT_EQ(recovery.mesh->suspect(), value);
    EXPECT_NEAR((*recovery.mesh)[value].suggested, truth.at(static_cast<std::size_t>(value)),
                2 * (*recovery.mesh)[value].uncertainty);
    EXPECT_THAT(worded(recovery.failures), Contains(HasSubstr("They would if the")));
    EXPECT_THAT(recovery.job.notes, HasSubstr("do not mesh well"));
  }
  const Recovery unplaced = recover({pinion, gear}, {.offset = mm(25.4)}, gleason_116());
  EXPECT_NEAR(in_mm(*unplaced.job.request.bodies.pinion.mounting_distance), truth[2], 0.3);
  EXPECT_NEAR(in_mm(*unplaced.job.request.bodies.gear.mounting_distance), truth[3], 0.3);
}

TEST(Recovery, RefusesPartsThatAreNoPair) {
  const Scan gear = axle_scan(Member::gear);
  const Scan pinion = axle_scan(Member::pinion);
  const auto refusal = [](const Scan& first, const Scan& second) {
    return refusal_of([&] { recover({first, second}, {.offset = mm(25.4)}, gleason_116()); });
  };
  EXPECT_THAT(refusal(gear, pinion), HasSubstr("exchange the two scans"));
  EXPECT_THAT(refusal(old_scan(axle_set(Hand::right).pinion), gear), HasSubstr("both parts are right-hand"));
  try {
    EXPECT_FALSE(recover({old_scan(old_set(0).set().pinion), gear}, {.offset = mm(25.4)}, gleason_116())
                     .failures.empty());
  } catch (const InputError& error) {
    EXPECT_THAT(error.what(), testing::AnyOf(HasSubstr("do not"), HasSubstr("No set of")));
  }
}

TEST(Recovery, OnePartWarnsOfAWrongOffsetOrMountingDistance) {
  const Scan gear = axle_scan(Member::gear);
  RecoveryRequest request = published_axle().housing(true, false);
  *request.mounting_distances.gear += mm(2.5);
  EXPECT_THAT(worded(recover({{}, gear}, request, gleason_116()).warnings),
              Contains(HasSubstr("addendum is unusual")));
  *request.mounting_distances.gear += mm(10);
  EXPECT_THAT(refusal_of([&] {
                recover({{}, gear}, request, gleason_116());
              }),
              HasSubstr("no face of the gear can lie"));
  EXPECT_THAT(worded(recover({{}, gear}, {.teeth = {8, 43}, .offset = mm(0)}, gleason_116()).warnings),
              Contains(HasSubstr("check the offset")));
}

TEST(Recovery, ARefusalIsInTheJobsUnits) {
  RecoveryRequest request{.units = Units::inch, .teeth = {8, 43}};
  request.spray = mm(1);
  EXPECT_THAT(refusal_of([&] { check_recovery(request, {false, true}); }), HasSubstr("from 0 to 0.020 in"));
}

TEST(Recovery, OnePartsConesShowAWrongCountOfItsMatesTeeth) {
  const OldSet old = old_set(2);
  const int gear_teeth = old.set().blank.gear.teeth;
  const Scan pinion = old_scan(old.set().pinion, {});
  const auto said_of = [&](int teeth) {
    RecoveryRequest request = old.housing(false, true);
    request.teeth.gear = teeth;
    try {
      return recover({pinion, {}}, request, gleason_116()).job.notes;
    } catch (const InputError& error) {
      return std::string(error.what());
    }
  };
  EXPECT_EQ(said_of(gear_teeth), "");
  for (const int wrong : {3 * gear_teeth / 2, 3 * gear_teeth}) {
    const std::string said = said_of(wrong);
    std::smatch counts;
    ASSERT_TRUE(std::regex_search(said, counts, std::regex(R"(suit one of about (\d+) to (\d+))"))) << said;
    EXPECT_LE(std::stoi(counts[1]), gear_teeth);
    EXPECT_GE(std::stoi(counts[2]), gear_teeth);
  }
}

TEST(Recovery, AGearIsCopiedFromAThirdOfItOrThroughItsWearAndPits) {
  Random random(3);
  std::vector<std::pair<FacePlace, int>> pits(1500);
  for (auto& [place, tooth] : pits)
    std::tie(place, tooth) =
        std::pair{FacePlace{1.4 * random.share() - 0.7, random.share() - 0.5}, random.below(43)};
  const Reshaping pitted = [&](Side side, FacePlace place, int tooth) {
    const auto holds = [&](const auto& pit) {
      return pit.second == tooth && std::hypot(4 * (pit.first.u - place.u), pit.first.v - place.v) < 0.15;
    };
    return side == Side::convex && std::ranges::any_of(pits, holds) ? -0.08 : 0;
  };
  for (const OldScan& scan :
       {OldScan{.sector = 1.0 / 3}, OldScan{.reshaping = worn({}, 3), .broken_teeth = {7, 20}},
        OldScan{.points = 150'000, .reshaping = pitted}}) {
    const Recovered found =
        recover_from(axle_scan(Member::gear, scan), {}, published_axle().housing(true, false));
    const CopyResidual residual = copy_residual(found.summary, published_axle().set().gear);
    EXPECT_LT(residual.rms, 2);
    EXPECT_LT(residual.thickness, 10);
    const char* said = scan.sector < 1             ? "not in the scan"
                       : scan.broken_teeth.empty() ? "lie in pits"
                                                   : "2 of the gear's 43 teeth are broken";
    EXPECT_THAT(worded(found.recovery.warnings), Contains(HasSubstr(said)));
  }
}

TEST(Recovery, TheUnwornSideGivesTheShapeOfOneThatIsWornAllOver) {
  const GearSet& set = published_axle().set();
  const auto lapped = [](Side drive) {
    return [drive](Side side, FacePlace place, int /*tooth*/) {
      return side == drive ? -0.04 * (1 - square(place.u)) - 0.02 * (1 - square(place.v)) : 0;
    };
  };
  const Scan gear = axle_scan(Member::gear, {.reshaping = lapped(Side::convex)});
  RecoveryRequest request = published_axle().housing(true, false);
  EXPECT_GT(copy_residual(recover_from(gear, {}, request).summary, set.gear).rms, 4);
  request.unworn = Side::convex;
  const Recovered original = recover_from(gear, {}, request);
  EXPECT_LT(copy_residual(original.summary, set.gear).rms, 3);
  EXPECT_LT(mate_residual(original.summary, set, {}).rms, 3);

  request = published_axle().housing(true, true);
  request.unworn = Side::convex;
  const Recovered pair = recover_from(
      axle_scan(Member::gear), axle_scan(Member::pinion, {.reshaping = lapped(Side::concave)}), request);
  EXPECT_NEAR(in_um(pair.summary.verification.mesh.concave.ease_off.shape.length_crowning),
              in_um(published_axle().summary.verification.mesh.convex.ease_off.shape.length_crowning), 4);
  EXPECT_TRUE(pair.summary.verification.passed());
}

TEST(Recovery, SaysWhenAGearLooksFaceHobbedOrCannotBeCopied) {
  Design design = seeded_axle(2);
  design.depth.taper = Taper::uniform;
  const OldSet old{"uniform", summarize(Request{design}, gleason_116(), Cuts::finishing), gleason_116()};
  const CutMember& gear = old.set().gear;
  // A hob leaves each tooth the same share of the pitch from toe to heel, along a curve that opens toward the
  // heel.
  const Reshaping hobbed = [&](Side side, FacePlace place, int /*tooth*/) {
    const auto slot_at = [&](double u) {
      return std::abs(gear.flanks.concave.at(gear.face.at({u, 0}))->angle -
                      gear.flanks.convex.at(gear.face.at({u, 0}))->angle);
    };
    return (slot_at(place.u) - slot_at(0)) / 2 * std::abs(gear.flanks[side].middle().lever()) +
           outward(side) * 0.05 * std::pow(place.u, 3);
  };
  const Recovery found =
      recover({{}, old_scan(gear, {.reshaping = hobbed})}, old.housing(true, false), gleason_116());
  EXPECT_THAT(worded(found.warnings), Contains(HasSubstr("looks face hobbed")));
  EXPECT_THAT(worded(found.warnings),
              Contains(testing::ContainsRegex(
                  "cannot be copied within 20 µm: the best settings leave [0-9.]+ µm RMS")));
  EXPECT_FALSE(
      recover({{}, old_scan(gear)}, old.housing(true, false), gleason_116()).copies.gear->looks_face_hobbed);

  const Reshaping wavy = [](Side /*side*/, FacePlace place, int /*tooth*/) {
    return 0.04 * sin(7 * place.u);
  };
  const Recovery pair = recover({axle_scan(Member::pinion, {.reshaping = wavy}), axle_scan(Member::gear)},
                                published_axle().housing(true, true), gleason_116());
  EXPECT_THAT(worded(pair.failures), Contains(HasSubstr("The pinion cannot be copied within 20 µm")));
  EXPECT_NEAR(in_um(pair.copies.pinion->rms()), 25, 7);
  EXPECT_FALSE(pair.copies.pinion->looks_face_hobbed);
}

TEST(Recovery, ACopyTakesTheCribsCutters) {
  RecoveryRequest request = published_axle().housing(true, true);
  const auto spread = [](const char* name, double outside, double inside) {
    return CribCutter{name, inches(9), mm(2.54), degrees(outside), degrees(inside), mm(1.5)};
  };
  request.crib = {
      spread("even", 22.5, 22.5),
      spread("odd", 25, 20),
      {.name = "outside", .diameter = inches(9), .outside_blade_angle = degrees(15), .edge_radius = mm(1)},
      {.name = "small", .diameter = inches(6), .inside_blade_angle = degrees(29), .edge_radius = mm(1)}};
  const Recovered found = recover_from(axle_scan(Member::gear), axle_scan(Member::pinion), request);
  EXPECT_EQ(found.recovery.job.request.gear.cutter.name, "odd");
  EXPECT_EQ(found.recovery.job.request.pinion.concave.cutter.name, "outside");
  EXPECT_DOUBLE_EQ(found.summary.pinion.concave.printed.value(Setting::point_diameter), 228.6);
  EXPECT_THAT(worded(found.recovery.warnings), Contains(HasSubstr("no cutter for the pinion convex")));
  EXPECT_TRUE(found.recovery.lacks_cutter);
  for (const Member member : kMembers)
    EXPECT_LT(copy_residual(found.summary, published_axle().set()[member]).rms, 3);
}

TEST(Recovery, TheMeasuredGearStaysInEveryUseOfTheJob) {
  const GearSet& truth = published_axle().set();
  const Recovered found = recover_from(axle_scan(Member::gear, {.reshaping = quenched}), {},
                                       published_axle().housing(true, false));
  const Summary& summary = found.summary;
  EXPECT_LT(mate_residual(summary, truth, quenched).rms, 2);
  EXPECT_GT(mate_residual(summary, truth, {}).rms, 6);
  EXPECT_THAT(worded(summary.all_warnings()),
              Contains(HasSubstr("A new gear cut to these settings would differ")));
  for (const Side side : kSides)
    EXPECT_LT(
        in_um(study_contact(summary).contact.ease_off[side].residual(summary.verification.mesh[side].target)),
        2);

  const Job held = pinned(found.recovery.job, summary);
  const Machines others(*built_in_machine_named("basic"));
  const Summary moved = summarize(moved_to(held.request, summary, others), others, Cuts::finishing);
  EXPECT_TRUE(moved.verification.passed()) << joined(worded(moved.verification.failures()), " ");
  EXPECT_LT(mate_residual(moved, truth, quenched).rms, 2);

  const CribCutter other{"other", inches(9), mm(2.54), degrees(22.5), degrees(22.5), mm(1)};
  EXPECT_EQ(choose_from_crib(held, gleason_116(), {other}).job.request.gear.held, held.request.gear.held);

  Job slipped = held;
  slipped.request.gear.held.set(Setting::horizontal,
                                held.request.gear.held.value(Setting::horizontal) + 0.05);
  EXPECT_THAT(worded(summarize(slipped, gleason_116(), Cuts::finishing).verification.failures()),
              Contains(HasSubstr("[gear.measured] counts from other flanks")));
}

TEST(Mate, AJobsPinionIsFittedToADistortedAndWornGear) {
  for (const char* file : {"examples/axle-8x43-proven.toml", "examples/iso-13x42.toml"}) {
    Job job = read_job_file(source_path(file));
    const Summary summary = summarize(job, gleason_116());
    const CutMember& gear = summary.set.gear;
    job.request.bodies.gear.mounting_distance = complete_body(gear, {}).mounting_distance;
    const Reshaping distortion = [tilt = distortion_of(gear, 5)](Side side, FacePlace place, int tooth) {
      return tilt(side, place, tooth) + 0.015;
    };
    const Mate mate = mate_to_gear(
        job, summary, old_scan(gear, {.reshaping = worn(distortion, 4), .broken_teeth = {3, 9}}), {});
    const Summary again = summarize(read_job(job_text(mate.job), "job"), gleason_116());
    EXPECT_TRUE(again.verification.passed()) << joined(worded(again.verification.failures()), " ");
    const MateResidual residual = mate_residual(again, summary.set, distortion);
    EXPECT_LT(residual.rms, 3);
    EXPECT_NEAR(residual.backlash, 0, 5);
    EXPECT_EQ(again.gear.printed.changes_from(summary.gear.printed), cradle::Setup());
    EXPECT_EQ(again.pinion.concave.printed.cutter().changes_from(summary.pinion.concave.printed.cutter()),
              cradle::Setup());
    EXPECT_THAT(refusal_of([&] { mate_to_gear(job, summary, old_scan(summary.set.pinion), {}); }),
                HasSubstr("wrong member"));
  }
}

TEST(Recovery, CopiesOneSlotFromOtherSoftware) {
  const std::string path = outside_sample("outside/one-slot.dat");
  if (path.empty()) GTEST_SKIP() << "The sample is not here.";
  const Scan scan = read_scan(path);
  const Recovered found = recover_from({}, scan, {.teeth = {17, 24}});
  EXPECT_EQ(found.summary.set.blank.design.pinion_hand, Hand::right);
  EXPECT_THAT(worded(found.summary.verification.failures()), testing::IsEmpty());
  // The copy is checked by the comparison, which shares nothing with the recovery's own measure.
  CompareOptions options;
  options.mode = AlignMode::none;
  const Comparison compared =
      compare_scan(scan, found.summary.set, FlankMap(found.summary.set.pinion), options);
  const auto concave = deviations_of(compared.flanks.concave.grid);
  const auto convex = deviations_of(compared.flanks.convex.grid);
  expect_manual_figure("recover", "one slot from other software, concave, µm RMS", in_um(concave.rms()),
                       "0.4");
  expect_manual_figure("recover", "one slot from other software, convex, µm RMS", in_um(convex.rms()), "0.5");
  expect_manual_figure("recover", "one slot from other software, worst point, µm",
                       std::max(std::abs(in_um(concave.worst())), std::abs(in_um(convex.worst()))), "1.4");
  EXPECT_NEAR(in_um(compared.thickness_error), 0, 10);
}

TEST(Recovery, ReadsScansMadeByASeparateImplementation) {
  const std::string gear = outside_sample("scans/gear-misset.ply");
  if (gear.empty()) GTEST_SKIP() << "The samples are not here.";
  const Recovered found = recover_from(read_scan(gear), read_scan(outside_sample("scans/pinion-good.g3d")),
                                       {.offset = mm(25.4), .mounting_distances = {mm(165), mm(60)}});
  const Design& design = found.summary.set.blank.design;
  EXPECT_EQ(std::tuple(design.pinion_teeth, design.gear_teeth, in_mm(design.gear_pitch_diameter),
                       in_mm(design.gear_face_width)),
            std::tuple(8, 43, 295, 41));
  const CopyResidual residual = copy_residual(found.summary, published_axle().set().pinion);
  EXPECT_LT(residual.rms, 3);
  EXPECT_LT(residual.root, 350);
  EXPECT_TRUE(found.recovery.mesh->agrees());
}

}  // namespace
}  // namespace cradle
