// What PASS vouches for, as an inspector meets it: on the report, in a correction and in the records.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <filesystem>
#include <set>

#include "core/files.h"
#include "core/printing.h"
#include "tests/cli/database_commands.h"

namespace cradle {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

struct Passing : DatabaseCommands {
  using Words = std::vector<std::string>;

  std::string simulated(const std::string& member, Words options, const std::string& job = "") {
    std::string scan = folder.path(fmt::format("scan-{}.ply", ++scans));
    options.insert(options.begin(), {"simulate", job.empty() ? proven : job, "--member", member, "-o", scan});
    cradle(options);
    return scan;
  }

  static Json check_in(const Json& result, const std::string& name, const char* list = "checks") {
    for (const Json& check : result[list].items()) {
      if (check["name"].string() == name) return check;
    }
    return {};
  }

  /// Writes a table of deviations for these flanks of one slot, with nothing wrong.
  std::string grid_of(const Words& flanks) {
    std::string text = "flank,column,row,deviation_um\n";
    for (const std::string& flank : flanks) {
      for (int node = 0; node < 45; ++node)
        text += fmt::format("{},{},{},{}\n", flank, node % 9 + 1, node / 9 + 1, node % 9 - 4);
    }
    return folder.write(fmt::format("grid-{}.csv", ++scans), text);
  }

  void open_shop() {
    cradle({"job", "add", proven});
    cradle({"shop", "name", "Gear Works"});
  }

  std::string proven = source_path("examples/axle-8x43-proven.toml");
  int scans = 0;
};

TEST_F(Passing, RaisedTipsFailAndGetNoConformingCertificate) {
  const std::string scan = outside_sample("faults/raised-tips.ply");
  if (scan.empty()) GTEST_SKIP() << "The outside samples are not there.";
  open_shop();
  const Json found = json({"compare", "@1", scan, "--member", "pinion", "--serial", "1"}, 1);
  ASSERT_EQ(found["defects"].items().size(), 8U);
  for (const Json& defect : found["defects"].items()) {
    EXPECT_NEAR(defect["height_um"].number(), 300, 15);
    EXPECT_EQ(defect["cause"].string(), "along_tips");
  }
  EXPECT_LT(found["share_within_tolerance"].number(), 0.97);
  EXPECT_THAT(cradle({"inspection", "certificate", "@1/1"}, 1).out,
              HasSubstr("NOT CONFORMING: raised metal."));
}

TEST_F(Passing, AShortRollIsNamedWithTheRollThatClearsItAndBendsNoDial) {
  const std::string sheet = cradle({"summary", proven}).out;
  for (const std::string end : {"heel", "toe"}) {
    const std::string scan = simulated("pinion", {"--short-roll", "6", "--short-end", end});
    const Json found = json({"compare", proven, scan, "--member", "pinion"}, 1);
    ASSERT_FALSE(found["short_rolls"].items().empty()) << end;
    for (const Json& roll : found["short_rolls"].items()) {
      EXPECT_EQ(roll["end"].string(), end);
      EXPECT_NEAR(roll["short_by"].number(), 6, 0.3);
      EXPECT_THAT(sheet, HasSubstr(print_angle(degrees(roll["clears_at"].number()))));
    }
    const Json correction = json({"correct", proven, scan, "--member", "pinion"}, 1);
    EXPECT_FALSE(correction["changed"].boolean()) << end;
    EXPECT_THAT(joined(correction["not_mended"].strings(), " "),
                HasSubstr("the roll stopped short at the " + end));
  }
  EXPECT_THAT(
      cradle({"simulate", proven, "--member", "gear", "--short-roll", "3", "-o", folder.path("no.ply")}, 2)
          .err,
      HasSubstr("Formate"));
}

TEST_F(Passing, NicksAreListedAndMarkedButSayNothingOfTheNextPart) {
  const std::string scan = simulated("gear", {"--nicks", "3", "--strays", "0.01", "--chamfer", "0.5"});
  EXPECT_EQ(json({"compare", proven, scan, "--member", "gear"}, 1)["defects"].items().size(), 3U);
  EXPECT_THAT(cradle({"compare", proven, scan, "--member", "gear"}, 1).out,
              AllOf(HasSubstr("DEFECTS"), HasSubstr("% to heel")));
  EXPECT_THAT(cradle({"compare", proven, scan, "--member", "gear", "--format", "html"}, 1).out,
              HasSubstr("#d900bf"));
  EXPECT_FALSE(json({"correct", proven, scan, "--member", "gear"})["changed"].boolean());
}

TEST_F(Passing, AStepOrAnErrorOfScaleMovesNoDial) {
  for (const std::string member : {"pinion", "gear"}) {
    for (const Words& effect : {Words{"--view-step", "15 um"}, Words{"--scale-error", "200"}})
      EXPECT_FALSE(
          json({"correct", proven, simulated(member, effect), "--member", member})["changed"].boolean())
          << effect[0];
  }
}

TEST_F(Passing, TheShopsUncertaintyDecidesWhatIsCorrectedAndWhatIsNearItsLimit) {
  const Words correct{"correct", proven, simulated("pinion", {"--error", "concave.eccentric_angle=3M"}),
                      "--member", "pinion"};
  const double rms = json(correct)["flanks"]["concave"]["measured_rms_um"].number();
  EXPECT_TRUE(json(correct)["changed"].boolean()) << rms;
  cradle({"shop", "preferences", "--uncertainty", fmt::format("{:.0f} um", rms + 1.5)});
  EXPECT_FALSE(json(correct)["changed"].boolean());
  EXPECT_THAT(cradle({"shop", "preferences", "--uncertainty", "3"}, 2).err, HasSubstr("3 um"));

  const auto is_near = [&](const char* uncertainty) {
    const Json found = json({"compare", proven, simulated("pinion", {"--thickness-error", "45 um"}),
                             "--member", "pinion", "--uncertainty", uncertainty});
    return check_in(found, "thickness")["near_limit"].boolean();
  };
  EXPECT_FALSE(is_near("3 um"));
  EXPECT_TRUE(is_near("7 um"));
}

TEST_F(Passing, AWarmPartIsScaledBack) {
  // Steel grows by 11.5 parts in a million for each kelvin.
  Words compare{"compare", proven, simulated("gear", {"--scale-error", "460"}), "--member", "gear"};
  EXPECT_GT(json(compare)["thickness_error_um"].number(), 10);
  compare.insert(compare.end(), {"--temperature", "60 °C"});
  for (const char* temperature : {"60 °C", "140F"}) {
    compare.back() = temperature;
    const Json found = json(compare);
    EXPECT_NEAR(found["thickness_error_um"].number(), 0, 1);
    EXPECT_LT(found["flanks"]["convex"]["rms_um"].number(), 0.5);
  }
  compare.back() = "68";
  EXPECT_THAT(cradle(compare, 2).err, HasSubstr("Celsius or Fahrenheit"));
}

TEST_F(Passing, RepeatedScansGiveTheScannersUncertainty) {
  open_shop();
  for (const int error : {-4, 0, 4}) {
    cradle({"compare", "@1",
            simulated("pinion", {"--thickness-error", fmt::format("{} um", error), "--seed",
                                 std::to_string(9 + error)}),
            "--member", "pinion", "--serial", "7"});
    if (error == -4) {
      EXPECT_THAT(cradle({"inspection", "repeatability", "@1/1"}, 2).err, HasSubstr("several scans"));
    }
  }
  const Json thickness =
      check_in(json({"inspection", "repeatability", "@1/1"}), "thickness", "characteristics");
  EXPECT_NEAR(thickness["repeatability_um"].number(), 4, 0.3);
  EXPECT_EQ(thickness["tolerance_um"].number(), 150);
  EXPECT_EQ(json({"shop", "preferences"})["uncertainty"].string(), "");

  cradle({"inspection", "repeatability", "@1/2", "--save"});
  const Words compare{"compare", "@1", simulated("pinion", {"--thickness-error", "47.5 um"}), "--member",
                      "pinion"};
  EXPECT_EQ(json(compare)["uncertainty_um"].number(), 1);
  EXPECT_TRUE(check_in(json(compare), "thickness")["near_limit"].boolean());
  cradle({"shop", "preferences", "--uncertainty", "1.5 um"});
  EXPECT_FALSE(check_in(json(compare), "thickness")["near_limit"].boolean());
}

TEST_F(Passing, AnotherJobsPartIsNamedAndCorrectsNothingUntilItIsConfirmed) {
  const std::string own = source_path("examples/axle-8x43.toml");
  const std::string other = folder.write(
      "other.toml", replaced(replaced(read_file(own), "gear_teeth = 43", "gear_teeth = 44"), "8x43", "8x44"));
  cradle({"job", "add", own});
  cradle({"job", "add", other});
  const std::string stranger = simulated("pinion", {}, other);
  EXPECT_THAT(cradle({"correct", "@1", stranger, "--member", "pinion", "--save"}, 1).err,
              AllOf(HasSubstr("another job's part"), HasSubstr("It fits @2, 8x44"), Not(HasSubstr("Saved"))));
  cradle({"correct", "@1.1", stranger, "--member", "pinion", "--save"}, 1);
  cradle({"inspection", "cut-to", "@1/1", "@1.1"}, 2);
  cradle({"correct", "@1", "--member", "pinion", "--from-inspections", "1", "--save"}, 2);
  cradle({"correct", own, stranger, "--member", "pinion", "--write-job", folder.path("no.toml")}, 1);
  EXPECT_FALSE(std::filesystem::exists(folder.path("no.toml")));
  EXPECT_EQ(json({"job", "show", "@1"})["revision"].number(), 1);

  // A first part from a machine that is far out is as far from the design.
  const Words fault{"--error", "eccentric_angle=70M"};
  const std::string first = simulated("pinion", fault, own);
  EXPECT_THAT(cradle({"correct", "@1", first, "--member", "pinion", "--save"}, 1).err,
              AllOf(HasSubstr("--confirm-part"), Not(HasSubstr("It fits"))));
  EXPECT_THAT(
      run_cradle({"correct", "@1", first, "--member", "pinion", "--save", "--confirm-part", "--db", path})
          .err,
      HasSubstr("Saved as @1.2"));
  EXPECT_FALSE(json({"inspection", "list"})["inspections"].at(0)["dials_in_doubt"].boolean());
  EXPECT_LT(Json::parse(run_cradle({"compare", "@1", simulated("pinion", fault, "@1.2"), "--member", "pinion",
                                    "--format", "json", "--db", path})
                            .out)["flanks"]["concave"]["rms_um"]
                .number(),
            20);
}

TEST_F(Passing, AWrongMountingDistanceFailsAndGivesNoCorrection) {
  const std::string job = folder.write(
      "long.toml", replaced(read_file(proven), "mounting_distance = 165", "mounting_distance = 166.5"));
  const std::string scan = simulated("pinion", {"--error", "eccentric_angle=6M"}, job);
  open_shop();
  EXPECT_THAT(cradle({"correct", "@1", scan, "--member", "pinion", "--save"}, 1).err,
              HasSubstr("datum of the part is out of place"));
  EXPECT_THAT(cradle({"correct", "@1", "--member", "pinion", "--from-inspections", "1"}, 2).err,
              HasSubstr("out of place"));
  EXPECT_THAT(cradle({"inspection", "certificate", "@1/1"}, 1).out, HasSubstr("place of the datums"));
}

TEST_F(Passing, BallCentresNeedTheirRadiusOrAFileThatHasIt) {
  const std::string centres = outside_sample("faults/ball-centres.csv");
  if (centres.empty()) GTEST_SKIP() << "The outside samples are not there.";
  EXPECT_THAT(cradle({"correct", proven, centres, "--member", "pinion", "--align", "none"}, 2).err,
              HasSubstr("--probe-radius"));
  EXPECT_THAT(cradle({"compare", proven, centres, "--member", "pinion", "--probe-radius", "2"}, 2).err,
              HasSubstr("half the ball's diameter"));
  const Json given =
      json({"compare", proven, centres, "--member", "pinion", "--align", "none", "--probe-radius", "1"});
  const Json own = json({"compare", proven, outside_sample("faults/probed.msr"), "--member", "pinion"});
  for (const auto& [found, within] : {std::pair{given, 0.2}, {own, 2.0}}) {
    EXPECT_NEAR(found["thickness_error_um"].number(), 0, within);
    EXPECT_LT(found["flanks"]["convex"]["rms_um"].number(), within);
    EXPECT_EQ(found["probe_radius"].number(), 1);
    EXPECT_TRUE(check_in(found, "tooth_form")["passed"].is_null());
  }
}

TEST_F(Passing, WhatWasNotMeasuredHasNoNumberAnywhere) {
  open_shop();
  const std::string third = simulated("gear", {"--sector", "0.34", "--runout", "0.02"});
  const Json report =
      json({"compare", "@1", third, "--member", "gear", "--align", "best-fit", "--serial", "third"});
  for (const char* key : {"runout_um", "thickness_error_um", "indicative_grade"})
    EXPECT_TRUE(report[key].is_null()) << key;
  EXPECT_TRUE(report["flanks"]["concave"]["cumulative_pitch_um"].is_null());
  cradle({"compare", "@1", "--deviations", grid_of({"concave"}), "--member", "gear", "--serial", "half"}, 1);

  const auto certified = [&](const char* inspection, const char* name, int exit_code) {
    return check_in(json({"inspection", "certificate", inspection}, exit_code), name,
                    "characteristics")["actual"];
  };
  for (const char* name : {"tooth_form", "raised_metal", "thickness", "runout"})
    EXPECT_TRUE(certified("@1/1", name, 0).is_null()) << name;
  EXPECT_THAT(cradle({"inspection", "certificate", "@1/1"}).out,
              ContainsRegex("Form of each tooth[^\n]*not measured"));
  EXPECT_TRUE(certified("@1/2", "convex_form", 1).is_null());
  EXPECT_NEAR(std::abs(certified("@1/2", "concave_form", 1).number()), 0.004, 1e-6);

  const Json listed = json({"inspection", "list", "--serial", "third"})["inspections"].at(0);
  EXPECT_TRUE(listed["runout_um"].is_null() && listed["thickness_error_um"].is_null());
  EXPECT_THAT(cradle({"inspection", "list", "--serial", "half"}).out, HasSubstr("not measured"));
  const Words lines = split(cradle({"inspection", "list", "--serial", "third", "--format", "csv"}).out, '\n');
  const Words heading = split(lines.at(0), ',');
  const Words cells = split(lines.at(1), ',');
  // The job's name has a comma, so the columns are counted from the end.
  for (const char* column : {"thickness_um", "runout_um", "tooth_form_um"})
    EXPECT_EQ(*(cells.end() - (heading.end() - std::ranges::find(heading, column))), "") << column;
  EXPECT_THAT(cells.back(), HasSubstr("runout"));
  EXPECT_THAT(cradle({"inspection", "list", "--serial", "half", "--format", "dfq"}).out,
              AllOf(HasSubstr("concave_form"), Not(HasSubstr("convex_form")),
                    HasSubstr("Not measured: form of the convex flank")));
}

TEST_F(Passing, TheCertificateMarksATypedLimitAndNamesItsUnit) {
  open_shop();
  cradle({"compare", "@1", "--deviations", grid_of({"concave", "convex"}), "--member", "gear", "--tolerance",
          "50 um", "--record"});
  EXPECT_THAT(
      cradle({"inspection", "certificate", "@1/1"}).out,
      AllOf(HasSubstr("concave flank †"), HasSubstr("typed for this"), HasSubstr("Lengths in millimetres")));
  cradle({"compare", "@1", simulated("pinion", {}), "--member", "pinion", "--record"});
  EXPECT_THAT(cradle({"inspection", "certificate", "@1/2"}).out, Not(HasSubstr("†")));
}

TEST_F(Passing, DfqKeepsLotsApartAndEachPartsValuesWithIt) {
  open_shop();
  for (const auto& [member, lot] :
       {std::pair{"pinion", "2026-51-HEAT-A001"}, {"pinion", "2026-52-HEAT-A001"}, {"gear", "€ 7"}})
    cradle({"compare", "@1", simulated(member, {"--seed", std::to_string(scans + 1)}), "--member", member,
            "--lot", lot});
  const std::string text = cradle({"inspection", "list", "--format", "dfq"}).out;
  std::set<std::string> lots;
  std::string described;
  for (const std::string& line : split(text, '\n')) {
    const auto index = [&] { return line.substr(5, line.find(' ') - 5); };
    if (line.starts_with("K2001")) described = index() + line.substr(line.find(' '));
    if (line.starts_with("K0001")) {
      EXPECT_THAT(described, testing::StartsWith(index() + " "));
    }
    if (line.starts_with("K2110")) {
      EXPECT_THAT(described, ContainsRegex(" (concave_form|convex_form|thickness)"));
    }
    if (line.starts_with("K0006")) lots.insert(std::string(trimmed(line.substr(line.find(' ')))));
  }
  EXPECT_THAT(lots, testing::ElementsAre(testing::MatchesRegex("#20~.{6}~A001"),
                                         testing::MatchesRegex("#20~.{6}~A001"), "#\x80 7"));
  EXPECT_THAT(text, HasSubstr("Lot 2026-52-HEAT-A001."));
}

}  // namespace
}  // namespace cradle
