#include <gmock/gmock.h>

#include <filesystem>

#include "core/files.h"
#include "core/json.h"
#include "core/text.h"
#include "jobs/files/job_file.h"
#include "settings/calculating/summarize.h"
#include "tests/support/program.h"
#include "workflows/inspection/job_correction.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

Json contact_data(const std::string& job, std::vector<std::string> options = {}) {
  options.insert(options.begin(), {"contact", job, "--format", "json"});
  const Outcome outcome = run_cradle(options);
  EXPECT_EQ(outcome.exit_code, 0) << outcome.err;
  return Json::parse(outcome.out);
}

std::string proven_axle_job() { return source_path("examples/axle-8x43-proven.toml"); }

TEST(ContactCommand, GivesTheKeysThatProgramsRelyOn) {
  const Json data = contact_data(proven_axle_job());
  EXPECT_NEAR(data["drive"]["motion_error_urad"].number(), 16.9, 0.2);
  EXPECT_NEAR(data["coast"]["motion_error_urad"].number(), 30.1, 0.2);
  EXPECT_EQ(data["drive"]["edge_contact"].at(0).string(), "pinion_tip");
  EXPECT_EQ(data["drive"]["ease_off"].items().size(), 45);
  EXPECT_THAT(data["drive"]["ease_off"].at(0).keys(), testing::ElementsAre("u", "v", "gap_um"));
  EXPECT_THAT(data["coast"]["path"].at(0).keys(),
              testing::IsSupersetOf({"pinion_angle", "u", "v", "pinion_sliding", "gear_sliding"}));
}

TEST(ContactCommand, ReadsErrorsAsPeopleTypeThem) {
  const Json errors = contact_data(
      proven_axle_job(), {"--offset-error", "-50 um", "--shaft-angle-error", "3'", "--pinion-axial-error",
                          "0,1", "--gear-axial-error", "0.002 in"})["assembly_errors"];
  EXPECT_DOUBLE_EQ(errors["offset"].number(), -0.05);
  EXPECT_DOUBLE_EQ(errors["shaft_angle"].number(), 0.05);
  EXPECT_DOUBLE_EQ(errors["pinion_axial"].number(), 0.1);
  EXPECT_DOUBLE_EQ(errors["gear_axial"].number(), 0.0508);
}

TEST(ContactCommand, SaysPlainlyWhenTheContactLeavesTheToothOrIsLost) {
  const Outcome off = run_cradle({"contact", proven_axle_job(), "--pinion-axial-error", "1"});
  EXPECT_EQ(off.exit_code, 0);
  EXPECT_THAT(off.err, AllOf(HasSubstr("The drive contact leaves the tooth"), HasSubstr("gear's tip")));
  EXPECT_THAT(run_cradle({"contact", proven_axle_job(), "--gear-axial-error", "-0.6"}).err,
              HasSubstr("The teeth bind"));
  const Outcome apart = run_cradle({"contact", proven_axle_job(), "--gear-axial-error", "20"});
  EXPECT_EQ(apart.exit_code, 1);
  EXPECT_THAT(apart.out, HasSubstr("No contact on the coast side"));
  EXPECT_EQ(run_cradle({"contact", proven_axle_job(), "--shaft-angle-error", "90"}).exit_code, 2);
}

TEST(ContactCommand, ReportsSensitivitiesForTheHighRatioSet) {
  const Json data = contact_data(source_path("examples/high-ratio-6x60.toml"));
  for (const char* side : {"drive", "coast"}) {
    const Json all = data[side]["sensitivities"];
    EXPECT_THAT(all.keys(), testing::ElementsAre("offset", "shaft_angle", "pinion_axial", "gear_axial"));
    for (const std::string& error : all.keys()) {
      EXPECT_GT(all[error]["gear_sliding_rms"].number(), 0);
      EXPECT_EQ(all[error]["offset_by"].keys().size(), 3);
    }
  }
}

TEST(ContactCommand, ASimulatedScanShowsTheContactOfItsMisSetPart) {
  const ScratchFolder folder;
  const Job job = read_job_file(proven_axle_job());
  const SimulatedScan scan =
      simulate_job(job, summarize(job, gleason_116(), Cuts::finishing), Member::pinion,
                   {{Setting::eccentric_angle, 3 * kMinute, Side::concave}}, {.thickness_error = mm(-0.05)});
  OutputFile file(folder.path("pinion.ply"));
  write_mesh(scan.mesh, MeshFormat::ply, "", [&](std::string_view bytes) { file.write(bytes); });
  file.commit();
  const Json designed = contact_data(proven_axle_job());
  const Json misset =
      contact_data(folder.write("misset.toml", replaced(read_file(proven_axle_job()), "60D 21M", "60D 24M")));
  const Json measured = contact_data(proven_axle_job(), {"--pinion-scan", folder.path("pinion.ply")});
  const auto centre = [](const Json& data, const char* side) { return data[side]["pattern"]["u"].number(); };
  EXPECT_GT(std::abs(centre(misset, "drive") - centre(designed, "drive")), 0.15);
  for (const char* side : {"drive", "coast"}) EXPECT_NEAR(centre(measured, side), centre(misset, side), 0.02);
  EXPECT_NEAR(measured["backlash"].number() - misset["backlash"].number(), 0.05, 0.006);
}

TEST(SummaryContact, TheSheetHasPatternsMotionCurvesAndProportionalChanges) {
  const Outcome sheet = run_cradle({"summary", proven_axle_job(), "--format", "html"});
  EXPECT_THAT(sheet.out, AllOf(HasSubstr("Drive pattern"), HasSubstr("Coast motion"), HasSubstr("Bias out")));
  const Json data = Json::parse(run_cradle({"summary", proven_axle_job(), "--format", "json"}).out);
  const Json changes = data["proportional_changes"]["drive"];
  EXPECT_NEAR(changes["heel"]["eccentric_angle"].number() / changes["toe"]["eccentric_angle"].number(), -1,
              0.05);
}

TEST(DevelopCommand, WritesAJobWhoseSummaryHasTheNewSettings) {
  const ScratchFolder folder;
  const Outcome outcome = run_cradle({"develop", proven_axle_job(), "--drive-v", "0.2", "--drive-h", "-0.1",
                                      "--coast-pattern", "toe=0,5", "--coast-pattern", "Bias In",
                                      "--write-job", folder.path("new.toml"), "--format", "json"});
  ASSERT_EQ(outcome.exit_code, 0) << outcome.err;
  const Json cuts = Json::parse(outcome.out)["cuts"];
  const Json written =
      Json::parse(run_cradle({"summary", folder.path("new.toml"), "--format", "json"}).out)["cuts"];
  for (const char* cut : {"pinion_concave", "pinion_convex"}) {
    for (const std::string& key : cuts[cut].keys())
      EXPECT_EQ(cuts[cut][key].dump(), written[cut][key].dump()) << key;
  }
  // The fitter's rule: the machine's offset and center to back go against the tester's V and H.
  EXPECT_NEAR(cuts["pinion_concave"]["blank_offset"].number(), 23.31 - 0.2, 0.04);
  EXPECT_NEAR(cuts["pinion_concave"]["machine_center_to_back"].number(), -1.13 + 0.1, 0.04);
}

TEST(DevelopCommand, SavesARevisionOfAStoredJob) {
  const ScratchFolder folder;
  const std::string database = folder.path("jobs.db");
  ASSERT_EQ(run_cradle({"job", "add", proven_axle_job(), "--db", database}).exit_code, 0);
  const Outcome saved = run_cradle({"develop", "@1", "--coast-v", "0.2", "--save", "--db", database});
  EXPECT_THAT(saved.err, HasSubstr("Saved as @1.2"));
  EXPECT_THAT(run_cradle({"job", "history", "@1", "--db", database}).out, HasSubstr("V +0.20 mm"));
}

TEST(DevelopCommand, ShowsAndWritesNoSettingsThatFail) {
  const ScratchFolder folder;
  const Outcome outcome =
      run_cradle({"develop", proven_axle_job(), "--drive-pattern", "bias-in", "--lock",
                  "tilt_angle,swivel_angle,machine_root_angle,blank_offset,machine_center_to_back",
                  "--write-job", folder.path("new.toml")});
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.out, AllOf(HasSubstr("DO NOT CUT"), Not(HasSubstr("Eccentric"))));
  EXPECT_FALSE(std::filesystem::exists(folder.path("new.toml")));
  EXPECT_THAT(run_cradle({"develop", proven_axle_job(), "--drive-pattern", "longer=4"}).err,
              HasSubstr("no length crowning"));
  EXPECT_THAT(run_cradle({"develop", proven_axle_job()}).err, HasSubstr("Nothing to change"));
  EXPECT_THAT(run_cradle({"develop", proven_axle_job(), "--coast-pattern", "up"}).err,
              HasSubstr("--coast-pattern"));
}

}  // namespace
}  // namespace cradle
