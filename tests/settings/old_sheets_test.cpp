#include <gmock/gmock.h>

#include "core/files.h"
#include "core/text.h"
#include "jobs/files/job_file.h"
#include "jobs/job.h"
#include "settings/calculating/summarize.h"
#include "tests/settings/as_asked.h"
#include "tests/support/gear_sets.h"
#include "tests/support/program.h"
#include "tests/support/typed_job.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

const Machine& no_16() { return *built_in_machine_named("16"); }

/// A file of the source tree, with one passage typed otherwise.
Summary retyped(const std::string& file, const Machine& machine, const std::string& from = "",
                const std::string& to = "") {
  std::string text = read_file(source_path(file));
  if (!from.empty()) {
    EXPECT_THAT(text, HasSubstr(from));
    text = replaced(text, from, to);
  }
  return summarize(read_job(text, "sheet.toml"), machine);
}

/// The refusal, or else the failed checks and the warnings.
std::string complaints(const std::string& file, const Machine& machine, const std::string& from,
                       const std::string& to) {
  std::optional<Summary> summary;
  const std::string refusal = refusal_of([&] { summary = retyped(file, machine, from, to); });
  return summary ? failures_of(*summary) + joined(worded(summary->all_warnings()), "\n") : refusal;
}

const std::string kNo16Sheet = "tests/data/no-16-10x41.toml";
const std::string kDuplexSheet = "tests/data/duplex-8x43.toml";
const std::string kProvenSheet = "examples/axle-8x43-proven.toml";

TEST(PublishedSheet, TheNo16GearGivesItsOwnFigures) {
  const Summary summary = retyped(kNo16Sheet, no_16());
  EXPECT_EQ(failures_of(summary), "");
  EXPECT_THAT(worded(summary.all_warnings()), IsEmpty());
  EXPECT_NEAR(summary.gear.printed.value(Setting::ratio_of_roll), 0.998168, 5e-7);
  EXPECT_EQ(summary.gear.forms.value(Setting::basic_tilt), 0);
  const Roll roll = summary.gear.roll.value();
  EXPECT_EQ(print_angle(roll.work_test_roll), "29°57'");
  EXPECT_EQ(roll.index_gears.value()[0], 30);
  EXPECT_EQ(roll.index_gears.value()[1], 41);

  const Verification& proof = summary.verification;
  EXPECT_NEAR(in_mm(proof.gear.chordal.thickness) / kInch, 0.1589, 0.003);
  EXPECT_NEAR(in_mm(proof.gear.chordal.addendum) / kInch, 0.0511, 0.003);
  EXPECT_NEAR(in_mm(proof.gear.whole_depth) / kInch, 0.4221, 0.003);
  EXPECT_NEAR(in_degrees(proof.mesh.concave.pressure_angle), 15.25, 0.15);
  EXPECT_NEAR(in_degrees(proof.mesh.convex.pressure_angle), 27.5, 0.15);
}

TEST(PublishedSheet, TheCompletedPinionBearsInTheMiddleOnlyWithItsHelicalMotion) {
  const Machine& basic = *built_in_machine_named("basic");
  const Summary summary = retyped(kDuplexSheet, basic);
  for (const auto& [side, u] : {std::pair{Side::concave, -0.2}, {Side::convex, 0.0}}) {
    const std::vector<EaseOff::Node>& nodes = summary.verification.mesh[side].ease_off.nodes;
    const auto lowest =
        std::ranges::min(nodes, {}, [](const EaseOff::Node& node) { return node.gap.value(); });
    EXPECT_NEAR(lowest.place.u, u, 1e-9);
    EXPECT_NEAR(lowest.place.v, 0, 1e-9);
  }
  const std::string motion = "helical_motion = 0.766";
  EXPECT_THAT(complaints(kDuplexSheet, basic, motion, "helical_motion = 0"), HasSubstr("bear on an edge"));
  EXPECT_THAT(complaints(kDuplexSheet, basic, motion, "helical_motion = -0.766"),
              AllOf(HasSubstr("bear on an edge"),
                    HasSubstr("helical_motion at 0.766 mm, not -0.766 (a lost or wrong sign)")));
  EXPECT_THAT(failures_of(retyped(kDuplexSheet, gleason_116())), HasSubstr("has no such motion"));
}

TEST(PublishedSheet, TheGearWithCurvedBladesVerifies) {
  const Summary summary = retyped("tests/data/curved-19x62.toml", gleason_116());
  EXPECT_EQ(failures_of(summary), "");
  EXPECT_EQ(summary.gear.printed.value(Setting::blade_radius), 500);
  expect_cuts_as_asked(summary);
}

TEST(TypedSheet, EachFormOfTheRatioGivesTheSameRoll) {
  // 5.2441 x 8 teeth / 50, and 44/59 x 72/64 = 0.838983.
  const auto ratio = [](const std::string& typed) {
    return retyped(kProvenSheet, gleason_116(), "ratio_of_roll = 5.2441", typed).pinion.concave;
  };
  EXPECT_NEAR(ratio("decimal_ratio = .839056").printed.value(Setting::ratio_of_roll), 5.2441, 1e-9);
  for (const char* typed : {"ratio_gears = [44, 59, 72, 64]", "ratio_gears = '44/59 x 72/64'",
                            "ratio_gears = '44-59-72-64'\ndecimal_ratio = 0.8390"}) {
    const SetupSheet sheet = ratio(typed);
    EXPECT_EQ(sheet.roll.value().ratio_gears, (ChangeGears{44, 59, 72, 64})) << typed;
    EXPECT_NEAR(sheet.printed.value(Setting::ratio_of_roll), 5.2437, 2e-4) << typed;
  }
}

TEST(TypedSheet, ARatioInTheWrongFormIsNamedForEitherMember) {
  const auto pinion = [](const std::string& typed) {
    return complaints(kProvenSheet, gleason_116(), "ratio_of_roll = 5.2441", typed);
  };
  EXPECT_THAT(pinion("ratio_of_roll = 0.839056"), HasSubstr("type it as decimal_ratio"));
  EXPECT_THAT(pinion("decimal_ratio = 5.2441"), HasSubstr("type it as ratio_of_roll"));
  EXPECT_THAT(pinion("ratio_of_roll = 0.19069"), HasSubstr("inverted"));
  EXPECT_THAT(pinion("ratio_gears = [59, 44, 64, 72]"), HasSubstr("exchanged"));
  EXPECT_THAT(pinion("ratio_gears = [44, 59, 72]"), HasSubstr("is not four gears"));
  EXPECT_THAT(pinion("ratio_gears = [44, 59, 72, 65]\nratio_of_roll = 5.2441"), HasSubstr("Check both"));

  const auto gear = [](const std::string& typed) {
    return complaints(kNo16Sheet, no_16(), "decimal_ratio = 0.545665", typed);
  };
  EXPECT_THAT(gear("ratio_of_roll = 0.545665"),
              AllOf(HasSubstr("gear.settings.ratio_of_roll"), HasSubstr("type it as decimal_ratio")));
  EXPECT_THAT(gear("decimal_ratio = 0.998168"), HasSubstr("type it as ratio_of_roll"));
}

TEST(TypedSheet, ACutterNumberGivesTheBladesOrMustAgreeWithThem) {
  const std::string blades = "inside_blade_angle = \"18D 0M\"\noutside_blade_angle = \"24D 30M\"";
  for (const std::string& typed :
       {std::string("cutter_number = -19.5"), "cutter_number = -19.5\n" + blades}) {
    const SetupSheet gear = retyped(kNo16Sheet, no_16(), blades, typed).gear;
    EXPECT_NEAR(in_degrees(gear.printed.angle(Setting::inside_blade_angle)), 18, 1e-9);
    EXPECT_NEAR(in_degrees(gear.printed.angle(Setting::outside_blade_angle)), 24.5, 1e-9);
  }
  EXPECT_THAT(complaints(kNo16Sheet, no_16(), blades, "cutter_number = 12\n" + blades),
              HasSubstr("gear.cutter_number is 12"));
}

TEST(TypedSheet, AHeldGearStillWarnsOfAWrongRoll) {
  EXPECT_THAT(complaints(kNo16Sheet, no_16(), "0.545665", "0.565665"), HasSubstr("pressure angles of"));
}

TEST(TypedSheet, LinesOfTheShopsOwnAreKeptAndCannotPassForSettings) {
  const auto with = [](const std::string& lines) { return "[pinion.convex]\nlines = " + lines; };
  const std::string text = replaced(read_file(source_path(kProvenSheet)), "[pinion.convex]",
                                    with("['Arbor: A-17, long', 'Feed gears = 40/60']"));
  const std::vector<ShopLine> lines = read_job(job_text(read_job(text, "")), "").request.pinion.convex.lines;
  ASSERT_EQ(lines.size(), 2U);
  EXPECT_EQ(lines[0].value, "A-17, long");
  EXPECT_EQ(lines[1].label, "Feed gears");
  const auto refusal = [&](const std::string& typed) {
    return complaints(kProvenSheet, gleason_116(), "[pinion.convex]", with(typed));
  };
  EXPECT_THAT(refusal("['Sliding base: 3']"), HasSubstr("is a setting"));
  EXPECT_THAT(refusal("['Arbor']"), HasSubstr("a colon"));
  EXPECT_THAT(refusal("['Arbor: 1', 'arbor: 2']"), HasSubstr("given twice"));
}

TEST(TypedSheet, AMistypedBladeFormIsRefused) {
  const auto refusal = [](const std::string& keys) {
    return complaints(kProvenSheet, gleason_116(), "[pinion.convex]", "[pinion.convex]\n" + keys);
  };
  EXPECT_THAT(refusal("toprem_depth = 2"), HasSubstr("half of a Toprem"));
  EXPECT_THAT(refusal("blade_radius = 1.0"), HasSubstr("edge_radius"));
  EXPECT_THAT(refusal("blade_reference_depth = 4"), HasSubstr("Give blade_radius too"));
  EXPECT_THAT(refusal("toprem_depth = 7.5\ntoprem_angle = 4"), HasSubstr("middle of the tooth"));
  EXPECT_THAT(refusal("toprem_depth = 2\ntoprem_angle = 3"), Not(HasSubstr("Ease-off")));
}

TEST(TypedSheet, A2COfTheOtherSignIsNamed) {
  const Machine machine = no_16_with_modified_roll();
  const Request request = example("axle-8x43");
  Request typed = pinned(request, summarize(request, machine, Cuts::finishing));
  typed.contact = {};
  cradle::Setup& held = typed.pinion.concave.held;
  held.set(Setting::modified_roll_2c, -held.value(Setting::modified_roll_2c));
  const Job job = typed_job(typed);
  EXPECT_THAT(
      failures_of(summarize(job, machine)),
      testing::ContainsRegex("pinion.concave.settings.modified_roll_2c at [^;]*a lost or wrong sign"));
}

}  // namespace
}  // namespace cradle
