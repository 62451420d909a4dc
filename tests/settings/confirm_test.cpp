#include <gmock/gmock.h>

#include "settings/calculating/summarize.h"
#include "settings/confirming/confirmation.h"
#include "tests/settings/as_asked.h"
#include "tests/support/gear_sets.h"
#include "tests/support/program.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

using enum Setting;
using testing::HasSubstr;

/// What this machine's sheet prints for the design, as it would be typed from the paper.
OldSummary sheet_cut_on(const Machine& machine, unsigned seed, Hand hand) {
  Request request{seeded_axle(seed)};
  request.design.pinion_hand = hand;
  const Summary summary = summarize(request, machine, Cuts::finishing);
  request.gear.held = cradle::Setup(summary.gear.printed).erase(cutter_diameter);
  for (const Side side : kSides) {
    request.pinion[side].held = cradle::Setup(summary.pinion[side].printed).erase(ratio_of_roll);
    request.pinion[side].held.typed_ratio.gears = summary.pinion[side].roll.value().ratio_gears;
  }
  return {.name = "sheet " + std::to_string(seed), .request = request};
}

ConventionFinding finding_for(const Confirmation& confirmation, const std::string& key) {
  for (const ConventionFinding& finding : confirmation.findings) {
    if (finding.convention.key() == key) return finding;
  }
  throw std::out_of_range(key + " " + confirmation.failure.worded());
}

Confirmation from_two_sheets(const Machine& planted, const Machine& believed, Hand hand) {
  return confirm_conventions(believed, {sheet_cut_on(planted, 3, hand), sheet_cut_on(planted, 8, hand)});
}

TEST(Confirm, FindsAPlantedScaleAndLeavesTheOtherHandOpen) {
  for (const auto& [dial, scale] : {std::pair{swivel_angle, DialScale{degrees(180), -1}},
                                    {swivel_angle, {degrees(90), 1}},

                                    {eccentric_angle, {degrees(180), -1}}}) {
    const std::string key(info_of(dial).key);
    SCOPED_TRACE(key);
    Machine planted = gleason_116();
    planted.set_scale(dial, Hand::right, scale);
    planted.set_scale(dial, Hand::left, scale);
    const Confirmation found = from_two_sheets(planted, gleason_116(), Hand::right);
    const ConventionFinding right = finding_for(found, key + ".right_hand");
    EXPECT_TRUE(right.settled && right.changed) << right.detail.worded();
    EXPECT_EQ(found.machine.scale(dial, Hand::right), scale);
    EXPECT_FALSE(finding_for(found, key + ".left_hand").settled);
    EXPECT_EQ(found.machine.scale(dial, Hand::left), DialScale());
    EXPECT_FALSE(found.machine.confirmed.contains(key + ".left_hand"));
  }
}

TEST(Confirm, LeavesOpenWhatTwoReadingsExplain) {
  // Both sheets' cradles stand near a line about which the dial could as well be mirrored.
  Machine planted = gleason_116();
  planted.set_scale(cradle_angle, Hand::right, {degrees(180), 1});
  const Confirmation found = from_two_sheets(planted, gleason_116(), Hand::right);
  const ConventionFinding cradle = finding_for(found, "cradle_angle.right_hand");
  EXPECT_FALSE(cradle.settled);
  EXPECT_THAT(cradle.detail.worded(),
              AllOf(HasSubstr("zero 180°00', sense +1"), HasSubstr("rule out the machine's present")));
  EXPECT_EQ(found.machine.scales, gleason_116().scales);
}

TEST(Confirm, FindsAPlantedRatioConstantAndWedgeSolution) {
  Machine planted = gleason_116();
  planted.ratio_constant = 60;
  planted.second_wedge_solution = {Hand::right};
  const Confirmation found = from_two_sheets(planted, gleason_116(), Hand::right);
  EXPECT_TRUE(finding_for(found, "ratio_constant").settled);
  EXPECT_EQ(found.machine.ratio_constant, 60);
  EXPECT_EQ(found.machine.second_wedge_solution, planted.second_wedge_solution);
  EXPECT_EQ(found.machine.scales, planted.scales);
}

TEST(Confirm, FindsTheSignOf2COnlyFromSheetsThatUseIt) {
  Machine planted = no_16_with_modified_roll();
  planted.set_scale(modified_roll_2c, Hand::left, {.sense = -1});
  const Confirmation found = from_two_sheets(planted, no_16_with_modified_roll(), Hand::left);
  EXPECT_TRUE(finding_for(found, "modified_roll_2c.left_hand").settled);
  EXPECT_EQ(found.machine.scale(modified_roll_2c, Hand::left).sense, -1);

  const Confirmation plain = from_two_sheets(no_116_with_motions(), no_116_with_motions(), Hand::left);
  EXPECT_FALSE(finding_for(plain, "modified_roll_2c.left_hand").settled);
  EXPECT_TRUE(finding_for(plain, "swivel_angle.left_hand").settled);
  EXPECT_EQ(plain.machine.scales, gleason_116().scales);
}

TEST(Confirm, ThePublishedSummaryAgreesWithTheBuiltInMachine) {
  const Confirmation found = confirm_conventions(gleason_116(), {{"proven", example("axle-8x43-proven")}});
  EXPECT_TRUE(finding_for(found, "swivel_angle.left_hand").settled);
  EXPECT_FALSE(finding_for(found, "ratio_constant").settled) << "it gives the ratio of roll itself";
  for (const ConventionFinding& finding : found.findings) EXPECT_FALSE(finding.changed);
}

TEST(Confirm, SettlesNothingFromAMistypedSheetOrSheetsThatDisagree) {
  OldSummary mistyped = sheet_cut_on(gleason_116(), 8, Hand::left);
  cradle::Setup& held = mistyped.request.pinion.convex.held;
  held.set(sliding_base, held.value(sliding_base) + 10);
  const OldSummary sound = sheet_cut_on(gleason_116(), 3, Hand::left);
  const Confirmation found = confirm_conventions(gleason_116(), {sound, mistyped});
  EXPECT_THAT(found.failure.worded(), HasSubstr("makes sheet 8 cut"));
  EXPECT_EQ(found.machine, gleason_116());

  Machine other = gleason_116();
  other.set_scale(swivel_angle, Hand::left, {degrees(180), 1});
  EXPECT_THAT(
      confirm_conventions(gleason_116(), {sound, sheet_cut_on(other, 8, Hand::left)}).failure.worded(),
      HasSubstr("none suits them all"));
  EXPECT_THAT(refusal_of([] {
                confirm_conventions(gleason_116(), {{"new", example("axle-8x43")}});
              }),
              HasSubstr("no whole old summary"));
}

}  // namespace
}  // namespace cradle
