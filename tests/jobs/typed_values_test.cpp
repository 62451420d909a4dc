#include <gmock/gmock.h>

#include <regex>

#include "core/text.h"
#include "jobs/files/job_file.h"
#include "jobs/files/job_keys.h"
#include "jobs/files/machine_file.h"
#include "jobs/files/stored_warnings.h"
#include "settings/calculating/summarize.h"
#include "tests/support/program.h"
#include "workflows/contact_study.h"
#include "workflows/job_solid.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

using Edits = std::vector<std::pair<std::string, std::string>>;

std::string edited_example(const std::string& name, const Edits& edits) {
  std::string text(example_file(name));
  for (const auto& [from, to] : edits) {
    EXPECT_THAT(text, HasSubstr(from));
    text = replaced(text, from, to);
  }
  return text;
}

Job inch_job(const Edits& edits = {}) {
  return read_job(edited_example("inch-10x41.toml", edits), "inch.toml");
}
Job proven_job(const Edits& edits) {
  return read_job(edited_example("axle-8x43-proven.toml", edits), "axle.toml");
}

std::string inch_refusal(const Edits& edits) {
  return refusal_of([&] { summarize(inch_job(edits), gleason_116(), Cuts::finishing); });
}

TEST(TypedValues, ADrawingsWaysGiveTheSameJob) {
  for (const auto& edit : Edits{{"= 0.064", "= .064  # 1.63 mm"},
                                {"= 0.064", "= +.064"},
                                {"= 50", "= 50."},
                                {"pinion_teeth = 10", "pinion_teeth = 010"},
                                {"\"21D 15M\"", "21-15"},
                                {"\"21D 15M\"", "21:15:00"},
                                {"offset = 1.5", "offset = \"1.500 BELOW CENTER\""},
                                {"offset = 1.5", "offset = \"BC 1 1/2\""},
                                {"= 8.25", "= 8.25\ndiametral_pitch = 4.970"}}) {
    EXPECT_EQ(job_text(inch_job({edit})), job_text(inch_job())) << edit.second;
  }
}

TEST(TypedValues, TheOffsetsPlaceMustAgreeWithTheHand) {
  const std::pair<std::string, std::string> above{"offset = 1.5", "offset = \"1.5 above center\""};
  const std::pair<std::string, std::string> right{"\"left\"", "\"right\""};
  EXPECT_EQ(inch_job({above, right}).request.design.offset, inches(1.5));
  EXPECT_THAT(inch_refusal({above}),
              HasSubstr("inch.toml:8: design.offset: \"1.5 above center\" is the place of a right-hand"));
  EXPECT_THAT(inch_refusal({right, {"offset = 1.5", "offset = \"1.5 below\""}}),
              HasSubstr("pinion_hand is right"));
  EXPECT_THAT(inch_refusal({right, {"offset = 1.5", "offset = -1.5"}}), HasSubstr("It has no sign"));
}

TEST(TypedValues, ModuleOrDiametralPitchGivesTheDiameter) {
  const std::string diameter = "gear_pitch_diameter = 8.25";
  const auto read = [&](const std::string& line) {
    return in_mm(read_job(job_text(inch_job({{diameter, line}})), "").request.design.gear_pitch_diameter);
  };
  EXPECT_NEAR(read("diametral_pitch = 5"), 8.2 * 25.4, 1e-8);
  EXPECT_NEAR(read("module = 5"), 205, 1e-8);
  EXPECT_NEAR(read("module = \"0.2 in\""), 8.2 * 25.4, 1e-8);
  EXPECT_THAT(inch_refusal({{diameter, diameter + "\nmodule = 5"}}),
              AllOf(HasSubstr("inch.toml:10: design.module"),
                    HasSubstr("8.071 in, but the job also gives 8.250 in")));
  EXPECT_THAT(inch_refusal({{diameter, "module = 5\ndiametral_pitch = 5"}}), HasSubstr("Keep one"));
  for (const char* line :
       {"module = 0", "module = -5", "module = 0.2", "diametral_pitch = 0", "diametral_pitch = \"8/16\""})
    EXPECT_THAT(inch_refusal({{diameter, line}}), HasSubstr("inch.toml:9: design.")) << line;
  EXPECT_THAT(inch_refusal({{diameter, ""}}), HasSubstr("gear_pitch_diameter is missing"));
  EXPECT_THAT(inch_refusal({{"gear_pitch_diameter", "gear_diameter"}}),
              HasSubstr("Did you mean gear_pitch_diameter?"));
}

TEST(TypedValues, NamesThatLookLikeNumbersStayAsTyped) {
  for (const std::string name : {"4711.10", "4711.", "1e5", "12E3", "0x1F", "1_000", "+12", "007", "4711-10",
                                 "12/345", "2024-05-01", "123456789012345678901234", "true", "inf"}) {
    const Job job = proven_job({{"\"AX-0843\"", name + "  # é"}});
    EXPECT_EQ(job.part_number, name);
    EXPECT_EQ(read_job(job_text(job), "").part_number, name);
    EXPECT_EQ(read_machine("name\u00A0= " + name, "m").name, name);
  }
  // The place of a value is counted in characters.
  const Document inline_table("t = {a = \"é齿\", b = 1.50}", "d", {"t.a", "t.b"});
  EXPECT_EQ(inline_table.verbatim("t.b"), "1.50");
}

TEST(TypedValues, ABareValueThatIsNotUnderstoodIsRefusedAsItWasTyped) {
  EXPECT_THAT(inch_refusal({{"= 0.007", "= .006-.008"}}),
              HasSubstr("inch.toml:14: design.backlash: \".006-.008\" is two limits"));
  EXPECT_THAT(inch_refusal({{"= 0.007", "= .007 in"}}), HasSubstr("\"backlash = .007 in\" cannot be read"));
  EXPECT_THAT(inch_refusal({{"= 0.007", "= 0,007"}}), HasSubstr("cannot be read"));
}

void expect_in_inches(const std::string& message) {
  static const std::regex metric("[0-9] (mm|µm)");
  EXPECT_FALSE(std::regex_search(message, metric)) << message;
}

TEST(InchJob, EveryLengthThatIsOutOfRangeIsRefusedInInches) {
  int with_lengths = 0;
  for (const JobKey& key : job_keys()) {
    const bool is_length = key.kind == JobKey::Kind::length || key.kind == JobKey::Kind::range;
    // The other flank has the same checks.
    if (!is_length || key.key.starts_with("pinion.convex")) continue;
    const std::string message = refusal_of([&] {
      Job job = inch_job();
      key.read(job, key.word().starts_with("journal") ? "-900"
                    : key.word() == "blade_radius"    ? "90000"
                                                      : "900");
      const Summary summary = summarize(job, gleason_116());
      job_solid(job, summary, {.members = {Member::gear, Member::pinion}, .spacing = mm(3)});
    });
    EXPECT_NE(message, "no error") << key.key;
    expect_in_inches(message);
    with_lengths += testing::Value(message, ContainsRegex("[0-9] in")) ? 1 : 0;
  }
  EXPECT_GT(with_lengths, 60);
}

TEST(InchJob, OtherRefusalsAreInInchesToo) {
  EXPECT_THAT(inch_refusal({{"= 0.007", "= 0.18"}}),
              HasSubstr("inch.toml:14: design.backlash is 0.180 in, and must be from 0.000 in to 0.060 in."));
  const Job job = inch_job();
  const Summary summary = summarize(job, gleason_116(), Cuts::finishing);
  Job wide = job;
  wide.request.gear.held.set(Setting::point_width, inches(0.35));
  Job deep = job;
  deep.request.gear.held = {};
  deep.request.design.depth.gear_dedendum = inches(0.9);
  for (const std::string& message :
       {refusal_of([&] { blank_of(wide); }), refusal_of([&] { blank_of(deep); }),
        refusal_of([&] { study_contact(summary, {.mounting = {.errors = {.offset = inches(2)}}}); }),
        refusal_of([&] { job_solid(job, summary, {.members = {Member::gear}, .spacing = mm(0.001)}); }),
        refusal_of([] { read_machine("units = 'inch'\n[constants]\nlink_span = 381", "m"); }),
        refusal_of([] { read_machine("units = 'inch'\n[steps]\nsliding_base = 2", "m"); })}) {
    EXPECT_THAT(message, ContainsRegex("[0-9] in"));
    expect_in_inches(message);
  }
}

std::string dotted_warnings(const Edits& edits) {
  std::vector<std::string> warnings =
      worded(summarize(proven_job(edits), gleason_116(), Cuts::finishing).all_warnings());
  std::erase_if(warnings,
                [](const std::string& warning) { return warning.find("decimal") == std::string::npos; });
  return joined(warnings, "\n");
}

TEST(DottedAngles, StayDecimalButWarnWhereMinutesMeshClearlyBetter) {
  const Edits eccentric{{"\"60D 21M\"", "60.21"}};
  const Summary summary = summarize(proven_job(eccentric), gleason_116(), Cuts::finishing);
  EXPECT_NEAR(in_degrees(summary.pinion.concave.design.angle(Setting::eccentric_angle)), 60.21, 1e-9);
  EXPECT_TRUE(summary.verification.passed());
  EXPECT_EQ(
      dotted_warnings(eccentric),
      "pinion.concave.settings.eccentric_angle = 60.21 is read as decimal degrees, 60°12'36\". Read as "
      "degrees and minutes, the drive side meshes clearly better. If that is meant, write \"60D 21M\".");
  EXPECT_THAT(dotted_warnings({{"\"256D 22M\"", "\"256,22\""}}),
              AllOf(HasSubstr("the job verifies"), HasSubstr("256D 22M")));
  EXPECT_THAT(dotted_warnings({{"\"356D 40M\"", "356.40"}}), HasSubstr("\"356D 40M\""));
  EXPECT_THAT(dotted_warnings({{"\"356D 40M\"", "-3.2"}}), HasSubstr("\"-3D 20M\""));
  // One set-up in true decimals, and the other not.
  EXPECT_THAT(
      dotted_warnings({{"\"60D 21M\"", "60.35"}, {"\"63D 30M\"", "63.30"}, {"\"261D 15M\"", "261.15"}}),
      AllOf(HasSubstr("63.30"), HasSubstr("261.15"), Not(HasSubstr("60.35"))));
}

TEST(DottedAngles, TrueDecimalsAndOtherFaultsGiveNoSuchWarning) {
  const Edits decimals{{"\"60D 21M\"", "60.35"}, {"\"256D 22M\"", "256.37"}, {"\"55D 21M\"", "55.35"},
                       {"\"63D 30M\"", "63.5"},  {"\"126D 16M\"", "126.27"}, {"\"261D 15M\"", "261.25"}};
  EXPECT_EQ(dotted_warnings(decimals), "");
  Edits too_deep = decimals;
  too_deep.emplace_back("WITH 20.20", "WITH 21.20");
  EXPECT_EQ(dotted_warnings(too_deep), "");
  // 60°12' is 60.2°, and 60°20' would mesh, but that is not how it was typed.
  EXPECT_EQ(dotted_warnings({{"\"60D 21M\"", "\"60D 12M\""}}), "");
}

TEST(DottedAngles, TheCradleAngleIsQuestionedByItsNeighboursSinceNoFlankShowsIt) {
  EXPECT_THAT(dotted_warnings({{"\"125D 55M\"", "125.55"}}),
              AllOf(HasSubstr("125°33'"), HasSubstr("\"125D 55M\"")));
  EXPECT_EQ(dotted_warnings({{"\"125D 55M\"", "125.92"}}), "");
}

TEST(DottedAngles, ARefusalCarriesTheWarning) {
  // Both forms of the cutter's place are given, and agree only if the dial is in degrees and minutes.
  const double radial =
      summarize(proven_job({}), gleason_116(), Cuts::finishing).pinion.concave.forms.value(Setting::radial);
  const Job job = proven_job({{"\"60D 21M\"", "60.21\nradial = " + print_number(radial, 3)}});
  EXPECT_THAT(refusal_of([&] { summarize(job, gleason_116()); }),
              AllOf(testing::StartsWith("axle.toml:"),
                    HasSubstr("the job verifies.\nIf that is meant, write \"60D 21M\"")));
}

TEST(StoredWarnings, NoneAboutAJobThatReadsAsItDid) {
  for (const std::string& name : example_jobs()) {
    const Job job = read_job(example_file(name), name);
    EXPECT_THAT(
        warnings_about_stored(example_file(name), job_text(pinned(job, summarize(job, gleason_116())))),
        IsEmpty());
  }
}

TEST(StoredWarnings, NameWhatWasCalculatedAndWhatWasMeant) {
  const std::string pinned_text = job_text(inch_job({{"\"21D 15M\"", "21.0025"}}));
  EXPECT_THAT(
      worded(warnings_about_stored(edited_example("inch-10x41.toml", {{"21D 15M", "21D,15M"}}), pinned_text)),
      Contains(HasSubstr("design.pressure_angle = 21.0025, but \"21D,15M\" means 21D 15M.")));
}

}  // namespace
}  // namespace cradle
