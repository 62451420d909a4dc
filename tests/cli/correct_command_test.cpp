#include <fmt/core.h>
#include <gmock/gmock.h>

#include <regex>

#include "core/files.h"
#include "core/json.h"
#include "core/text.h"
#include "tests/support/program.h"

namespace cradle {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

/// A simulated machine with the same errors at every cut.
class CorrectCommand : public testing::Test {
 protected:
  std::string scan_of(const std::string& job) {
    std::string scan = folder.path("part.ply");
    std::vector<std::string> words{"simulate", job, "--member", member, "--points", "150000", "-o", scan};
    words.insert(words.end(), faults.begin(), faults.end());
    const Outcome outcome = run_cradle(words);
    EXPECT_EQ(outcome.exit_code, 0) << outcome.err;
    return scan;
  }

  Outcome correct(const std::string& job, const std::string& format = "json") {
    return run_cradle(
        {"correct", job, scan_of(job), "--member", member, "--format", format, "--write-job", corrected});
  }

  ScratchFolder folder;
  std::string corrected = folder.path("corrected.toml");
  std::string member = "pinion";
  std::vector<std::string> faults;
};

TEST_F(CorrectCommand, AWrongBladeAngleAtSmallTiltIsMendedAsPredicted) {
  faults = {"--error", "blade_angle=45M"};
  const Json predicted = Json::parse(correct(source_path("examples/iso-14x39.toml")).out)["flanks"];
  const Json recut = Json::parse(
      run_cradle({"compare", corrected, scan_of(corrected), "--member", member, "--format", "json"})
          .out)["flanks"];
  for (const char* side : {"concave", "convex"}) {
    EXPECT_GT(predicted[side]["measured_rms_um"].number(), 15);
    EXPECT_LE(recut[side]["rms_um"].number(), 3);
    EXPECT_NEAR(recut[side]["rms_um"].number(), predicted[side]["expected_rms_um"].number(), 2);
  }
  EXPECT_EQ(run_cradle({"summary", corrected}).exit_code, 0);
}

TEST_F(CorrectCommand, ATiltDialMayGoBackThroughZero) {
  faults = {"--error", "point_diameter=-0.99mm", "--error", "tilt_angle=22.32M",
            "--error", "sliding_base=0.07mm"};
  EXPECT_EQ(correct(source_path("tests/data/jobbing-15x31-right.toml")).exit_code, 0);
  const Json recut = Json::parse(correct(folder.write("once.toml", read_file(corrected))).out)["flanks"];
  for (const char* side : {"concave", "convex"}) EXPECT_LE(recut[side]["measured_rms_um"].number(), 3);
}

TEST_F(CorrectCommand, AFineGearCutShallowIsFoundAndMended) {
  member = "gear";
  const std::string job = source_path("examples/high-ratio-6x60.toml");
  faults = {"--error", "vertical=-0.26", "--error", "horizontal=0.14", "--error", "machine_root_angle=3.82M"};
  EXPECT_EQ(correct(job).exit_code, 0);

  faults = {"--error", "horizontal=-0.26", "--error", "machine_root_angle=14.25M"};
  const Outcome outcome = correct(job);
  ASSERT_EQ(outcome.exit_code, 0) << outcome.err;
  EXPECT_TRUE(Json::parse(outcome.out)["thickness"]["feed"].is_null()) << "the dials reach the thickness";
  EXPECT_EQ(run_cradle({"compare", corrected, scan_of(corrected), "--member", member}).exit_code, 0);
}

TEST_F(CorrectCommand, SaysHowToReachTheThicknessInTheJobsUnits) {
  const std::string job = source_path("examples/inch-10x41.toml");
  faults = {"--thickness-error", "0.002", "--runout", "0.001", "--pitch-error", "0.001"};
  // The sheet may wrap a sentence anywhere.
  EXPECT_THAT(std::regex_replace(correct(job, "text").out, std::regex(R"(\s+(\*\* )?)"), " "),
              AllOf(HasSubstr("Turn the work"), HasSubstr("counter-clockwise"),
                    testing::ContainsRegex(R"( in \([0-9.]+ µm\) too thick)"),
                    testing::ContainsRegex(R"( in \([0-9.]+ µm\) of radial runout)"), Not(HasSubstr(" mm"))));
  const Json turns = Json::parse(correct(job).out)["thickness"]["turns"];
  EXPECT_LT(turns["concave"]["angle"].number() * turns["convex"]["angle"].number(), 0);

  member = "gear";
  EXPECT_THAT(correct(job, "text").out, AllOf(HasSubstr("deeper"), Not(HasSubstr(" mm"))));
  const Json thickness = Json::parse(correct(job).out)["thickness"];
  EXPECT_LT(thickness["feed_in_cuts"]["change"].number(), -0.02);
  EXPECT_LT(std::abs(thickness["expected_error_um"].number()), 0.7 * thickness["measured_error_um"].number());
}

TEST_F(CorrectCommand, RunoutThatNoDialMendsKeepsThePartFromBeingExpectedToPass) {
  const std::string job = source_path("examples/axle-8x43-proven.toml");
  faults = {"--error", "eccentric_angle=5M", "--thickness-error", "0.2"};
  EXPECT_EQ(correct(job).exit_code, 0);
  faults.insert(faults.end(), {"--runout", "0.4"});
  const Outcome outcome = correct(job, "text");
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.out,
              testing::ContainsRegex("cannot be expected to pass. Not mended here: [^.]*runout"));
}

TEST_F(CorrectCommand, TheUncertaintyOfAPartPlacedByItsFaceConeComesBeforeTheDials) {
  faults = {"--error", "eccentric_angle=8M"};
  const std::string sheet = correct(source_path("examples/iso-14x39.toml"), "text").out;
  EXPECT_LT(sheet.find("on the outside diameter"), sheet.find("Eccentric angle"));
}

TEST_F(CorrectCommand, ProbedPointsOrTheirDeviationsAreEnough) {
  const std::string job = source_path("examples/axle-8x43-proven.toml");
  // A job that holds another eccentric angle gives the points of a part cut on a machine that is out.
  const std::string misset = folder.write("misset.toml", replaced(read_file(job), "60D 21M", "60D 26M"));
  const std::string points = folder.write(
      "points.csv",
      run_cradle({"grid", misset, "--member", member, "--flank", "both", "--format", "csv"}).out);
  const auto run = [&](const std::string& command, std::vector<std::string> words) {
    words.insert(words.begin(), {command, job});
    words.insert(words.end(), {"--member", member, "--format", "json"});
    return run_cradle(words);
  };
  const Outcome probed = run("compare", {points, "--align", "none"});
  EXPECT_EQ(probed.exit_code, 1) << probed.err;
  const Json flanks = Json::parse(probed.out)["flanks"];
  EXPECT_GT(flanks["concave"]["rms_um"].number(), 15);
  EXPECT_LT(flanks["convex"]["rms_um"].number(), 0.5);

  std::string table = "flank,column,row,deviation_um\n";
  for (const char* side : {"concave", "convex"}) {
    for (std::size_t node = 0; node < 45; ++node) {
      const Json at = flanks[side]["grid"].at(node);
      table += fmt::format("{},{},{},{}\n", side, at["column"].number(), at["row"].number(),
                           at["deviation_um"].number());
    }
  }
  const std::string deviations = folder.write("deviations.csv", table);
  for (const Outcome& outcome :
       {run("correct", {points, "--align", "none"}), run("correct", {"--deviations", deviations})}) {
    EXPECT_EQ(outcome.exit_code, 0) << outcome.err;
    const Json found = Json::parse(outcome.out)["flanks"];
    EXPECT_NEAR(found["concave"]["changes"]["eccentric_angle"].number() * 60, -5, 2.01);
    EXPECT_LT(found["concave"]["expected_rms_um"].number(), 2);
    EXPECT_EQ(found["convex"]["verdict"].string(), "within_noise");
  }
  EXPECT_THAT(run("compare", {deviations}).err, HasSubstr("--deviations"));
}

TEST(OutsideSamples, OneSlotIsMeasuredAndNeverSwungRound) {
  if (outside_sample("outside").empty()) GTEST_SKIP() << "no outside samples";
  for (const char* mode : {"datum", "none", "best-fit"}) {
    const auto run = [&](const char* command) {
      return run_cradle({command, source_path("tests/data/guessed-17x24.toml"),
                         outside_sample("outside/one-slot.dat"), "--member", "pinion", "--align", mode,
                         "--format", "json"});
    };
    const Outcome measured = run("compare");
    EXPECT_EQ(measured.exit_code, 1) << measured.err;
    EXPECT_THAT(measured.err, HasSubstr("One slot"));
    const Outcome outcome = run("correct");
    EXPECT_EQ(outcome.exit_code, 1) << outcome.err;
    const Json flanks = Json::parse(outcome.out)["flanks"];
    for (const char* side : {"concave", "convex"}) {
      if (flanks.is_null() || flanks[side]["changes"]["swivel_angle"].is_null()) continue;
      EXPECT_LE(std::abs(flanks[side]["changes"]["swivel_angle"].number()), 30);
    }
  }
}

TEST(OutsideSamples, NominalColumnsAndSecondPartsPassNothing) {
  if (outside_sample("inputs").empty()) GTEST_SKIP() << "no outside samples";
  const auto compare = [](const std::string& name) {
    return run_cradle({"compare", outside_sample("inputs/job.toml"), outside_sample("inputs/" + name),
                       "--member", "pinion"});
  };
  const Outcome table = compare("nominal-actual-pinion.csv");
  EXPECT_EQ(table.exit_code, 1);
  EXPECT_THAT(table.out, AllOf(HasSubstr("-26."), HasSubstr("columns")));
  for (const char* name : {"two-pinions.ply", "cad-and-scan.ply"}) {
    const Outcome two = compare(name);
    EXPECT_EQ(two.exit_code, 2);
    EXPECT_THAT(two.err, HasSubstr("two"));
  }
}

TEST(JobbingSheets, BothHandsVerifyWithTheSameEaseOff) {
  std::vector<Json> contacts;
  for (const std::string hand : {"left", "right"}) {
    const std::string job = source_path("tests/data/jobbing-15x31-" + hand + ".toml");
    const Outcome summary = run_cradle({"summary", job});
    EXPECT_EQ(summary.exit_code, 0) << summary.err;
    EXPECT_THAT(summary.out, AllOf(HasSubstr("VERIFIED."), HasSubstr("Left out on the drive side, because")));
    contacts.push_back(Json::parse(run_cradle({"contact", job, "--format", "json"}).out));
  }
  for (const char* side : {"drive", "coast"}) {
    for (std::size_t node = 0; node < 45; ++node) {
      EXPECT_NEAR(contacts[0][side]["ease_off"].at(node)["gap_um"].number(),
                  contacts[1][side]["ease_off"].at(node)["gap_um"].number(), 0.5);
    }
  }
}

}  // namespace
}  // namespace cradle
