#include <gmock/gmock.h>

#include <filesystem>

#include "core/files.h"
#include "core/json.h"
#include "core/text.h"
#include "tests/support/program.h"

namespace cradle {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using CommandWords = std::vector<std::string>;

class InspectionCommands : public testing::Test {
 protected:
  std::string simulate(const std::string& of_job, const std::string& name, const CommandWords& more = {}) {
    CommandWords words{"simulate", of_job, "--member", member, "-o", folder.path(name), "--points", "120000"};
    words.insert(words.end(), more.begin(), more.end());
    const Outcome outcome = run_cradle(words);
    EXPECT_EQ(outcome.exit_code, 0) << outcome.err;
    return folder.path(name);
  }

  Outcome run(const std::string& command, const std::string& of_job, const std::string& scan,
              const CommandWords& more = {"--format", "json"}) {
    CommandWords words{command, of_job, scan, "--member", member};
    words.insert(words.end(), more.begin(), more.end());
    return run_cradle(words);
  }

  ScratchFolder folder;
  std::string job = source_path("examples/axle-8x43-proven.toml");
  std::string member = "pinion";
};

double concave_rms(const Outcome& outcome) {
  return Json::parse(outcome.out)["flanks"]["concave"]["rms_um"].number();
}

TEST_F(InspectionCommands, CorrectionsAccumulateAndTheDesignStaysTheJudge) {
  const CommandWords fault{"--error", "concave.eccentric_angle=6'", "--error", "blank_offset=UP 0.05"};
  const std::string first = simulate(job, "first.ply", fault);
  const Outcome failed = run("compare", job, first);
  EXPECT_EQ(failed.exit_code, 1);
  EXPECT_GT(concave_rms(failed), 20);

  const std::string once = folder.path("once.toml");
  EXPECT_THAT(run("correct", job, first, {"--write-job", once}).out,
              AllOf(HasSubstr("Eccentric angle"), HasSubstr("WITH 20.20")));
  const std::string second = simulate(once, "second.stl", fault);
  const Outcome passed = run("compare", once, second);
  EXPECT_EQ(passed.exit_code, 0);
  EXPECT_LT(concave_rms(passed), 2);
  EXPECT_EQ(concave_rms(run("compare", job, second)), concave_rms(passed));
  EXPECT_THAT(run("correct", once, second, {}).out, HasSubstr("no change"));

  // The machine drifts further, and the second correction is made on top of the first.
  CommandWords worse = fault;
  worse.insert(worse.end(), {"--error", "machine_center_to_back=0.2"});
  const std::string twice = folder.path("twice.toml");
  const Json cuts = Json::parse(
      run("correct", once, simulate(once, "third.asc", worse), {"--write-job", twice, "--format", "json"})
          .out)["cuts"];
  EXPECT_LT(concave_rms(run("compare", job, simulate(twice, "fourth.csv", worse))), 2);
  const Json sheet = Json::parse(run_cradle({"summary", twice, "--format", "json"}).out)["cuts"];
  for (const char* key : {"eccentric_angle", "sliding_base", "machine_center_to_back", "ratio_of_roll"}) {
    EXPECT_EQ(cuts["pinion_concave"][key].number(), sheet["pinion_concave"][key].number()) << key;
  }
}

TEST_F(InspectionCommands, TheResultIsTheSameAtAnyThreadCount) {
  member = "gear";
  for (const char* name : {"gear.ply", "gear.stl", "gear.asc"}) {
    const std::string scan = simulate(job, name, {"--strays", "0.01", "--pitch-error", "20 um"});
    const Outcome alone = run("compare", job, scan, {"--format", "json", "--threads", "1"});
    EXPECT_EQ(alone.exit_code, 0) << alone.err;
    EXPECT_TRUE(alone.out == run("compare", job, scan).out) << name;
  }
}

TEST_F(InspectionCommands, EveryFormatCarriesTheResult) {
  const std::string scan =
      simulate(job, "scan.ply", {"--thickness-error", "-50 um", "--noise", "0", "--mesh"});
  const Json data = Json::parse(run("compare", job, scan).out);
  EXPECT_TRUE(data["passed"].boolean());
  EXPECT_NEAR(data["thickness_error_um"].number(), -50, 0.3);
  EXPECT_LT(data["runout_um"].number(), 0.5);
  EXPECT_EQ(data["alignment"]["part_from_scan"].at(3).at(3).number(), 1);
  const Json flank = data["flanks"]["convex"];
  EXPECT_EQ(flank["grid"].at(10)["column"].integer(), 2);
  EXPECT_EQ(flank["grid"].at(10)["row"].integer(), 2);
  EXPECT_EQ(flank["teeth"].at(7)["deviation_um"].items().size(), 45U);

  EXPECT_EQ(split(std::string(trimmed(run("compare", job, scan, {"--format", "csv"}).out)), '\n').size(),
            1U + 2 * 9 * 45);
  EXPECT_THAT(run("compare", job, scan, {"--format", "html"}).out,
              AllOf(HasSubstr("PASS"), HasSubstr("<svg"), HasSubstr("HEEL")));
  run("compare", job, scan, {"-o", folder.path("sheet.pdf"), "--write-points", folder.path("points.ply")});
  EXPECT_THAT(run_program({"pdftotext", folder.path("sheet.pdf"), "-"}).out,
              AllOf(HasSubstr("PASS"), HasSubstr("Excess metal"), HasSubstr("cumulative pitch")));
  // The points are written in the part frame, so they need no alignment.
  EXPECT_EQ(
      run("compare", job, folder.path("points.ply"), {"--align", "none", "--tolerance", "1 um"}).exit_code,
      0);
}

Json check_named(const Outcome& outcome, const std::string& name) {
  for (const Json& check : Json::parse(outcome.out)["checks"].items()) {
    if (check["name"].string() == name) return check;
  }
  return {};
}

TEST_F(InspectionCommands, TheJobsTolerancesDecideAndTheFirstLineSaysWhy) {
  const std::string scan = simulate(job, "scan.ply", {"--thickness-error", "0.3", "--hide-back"});
  const Outcome text = run("compare", job, scan, {});
  EXPECT_EQ(text.exit_code, 1);
  EXPECT_THAT(text.out,
              AllOf(HasSubstr("FAIL: thickness, thickest tooth. Not measured: cumulative pitch, runout."),
                    HasSubstr("-100.0 to +50.0"), HasSubstr("Cradle's own default")));
  const Outcome data = run("compare", job, scan);
  EXPECT_FALSE(check_named(data, "thickness")["passed"].boolean());
  EXPECT_NEAR(check_named(data, "thickness")["found"].number(), 0.3, 0.004);
  EXPECT_NEAR(check_named(data, "thickness")["limit"].at(0).number(), -0.1, 1e-9);
  EXPECT_TRUE(check_named(data, "runout")["passed"].is_null());

  const std::string with_stock =
      folder.write("stock.toml", read_file(job) +
                                     "\n[tolerances]\nthickness = 0.05\nform = \"12 um\"\n"
                                     "[tolerances.pinion]\nthickness = [0.25, 0.35]\n");
  const Outcome allowed = run("compare", with_stock, scan);
  EXPECT_EQ(allowed.exit_code, 0) << allowed.err;
  EXPECT_NEAR(check_named(allowed, "form")["limit"].number(), 0.012, 1e-9);
  const Outcome wide = run("compare", with_stock, scan, {"--tolerance", "0.02 in", "--format", "json"});
  EXPECT_NEAR(check_named(wide, "form")["limit"].number(), 0.508, 1e-9);
  EXPECT_THAT(wide.err, HasSubstr("wider than the backlash"));
}

TEST_F(InspectionCommands, WhatTheDialsCannotMendIsSaid) {
  const std::string scan = simulate(
      job, "scan.ply", {"--error", "blade_angle=1", "--runout", "0.04", "--thickness-error", "-0.1"});
  CommandWords dials{"--lock", "tilt-angle, swivel_angle", "--lock",
                     "machine_root_angle,blank_offset,machine_center_to_back"};
  const Outcome outcome = run("correct", job, scan, dials);
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.out, AllOf(HasSubstr("cannot be expected to pass"), HasSubstr("RMS of form"),
                                 HasSubstr("too thin"), HasSubstr("runout"), Not(HasSubstr("Blade angle"))));
  dials.insert(dials.end(), {"--free", "cutter"});
  EXPECT_THAT(run("correct", job, scan, dials).out, HasSubstr("lade angle"));
}

TEST_F(InspectionCommands, MistakesAreNamedAndLoseNothing) {
  const std::string scan = simulate(job, "scan.ply");
  const std::string bytes = read_file(scan, 1 << 24);
  const auto refusal = [](const Outcome& outcome) {
    return outcome.exit_code == 2 && outcome.out.empty() ? outcome.err : "not refused";
  };
  EXPECT_THAT(refusal(run("compare", job, scan, {"--write-points", scan})), HasSubstr("would be lost"));
  EXPECT_THAT(refusal(run("correct", job, scan, {"--write-job", scan})), HasSubstr("would be lost"));
  EXPECT_THAT(refusal(run("compare", job, scan, {"--tolerance", "20"})), HasSubstr("\"20 um\""));
  EXPECT_THAT(refusal(run("compare", job, scan, {"--scan-units", "inch"})), HasSubstr("--scan-units mm"));
  EXPECT_THAT(refusal(run("correct", job, scan, {"--lock", "swivle_angle"})), HasSubstr("Try swivel_angle"));
  EXPECT_THAT(refusal(run("compare", job, folder.write("short.ply", bytes.substr(0, 5000)),
                          {"--write-points", folder.path("points.ply")})),
              HasSubstr("cut short"));
  EXPECT_FALSE(std::filesystem::exists(folder.path("points.ply")));
  EXPECT_THAT(refusal(run_cradle({"simulate", job, "--member", "gear", "-o", scan, "--error", "swivel=3"})),
              HasSubstr("--error: "));
  EXPECT_TRUE(read_file(scan, 1 << 24) == bytes);
}

}  // namespace
}  // namespace cradle
