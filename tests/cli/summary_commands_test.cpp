#include <gmock/gmock.h>

#include <filesystem>

#include "core/files.h"
#include "core/json.h"
#include "core/text.h"
#include "jobs/files/job_file.h"
#include "jobs/job.h"
#include "tests/support/program.h"

namespace cradle {
namespace {

using testing::HasSubstr;
using testing::IsSupersetOf;

std::string axle_job() { return source_path("examples/axle-8x43.toml"); }

std::string proven_job_with(const ScratchFolder& folder, const std::string& from, const std::string& to) {
  return folder.write("ein Auftrag é.toml",
                      replaced(read_file(source_path("examples/axle-8x43-proven.toml")), from, to));
}

TEST(NewCommand, WritesAJobAndAMachineThatVerify) {
  const ScratchFolder folder;
  EXPECT_EQ(run_cradle({"new", "-o", folder.path("job.toml")}).exit_code, 0);
  EXPECT_EQ(run_cradle({"new", "machine", "-o", folder.path("machine.toml")}).exit_code, 0);
  const Outcome summary =
      run_cradle({"summary", folder.path("job.toml"), "--machine", folder.path("machine.toml")});
  EXPECT_EQ(summary.exit_code, 0);
  EXPECT_THAT(summary.out, HasSubstr("No. 116, bay 1"));
  EXPECT_EQ(run_cradle({"new", "-o", folder.path("job.toml")}).exit_code, 2);
}

TEST(BlankCommand, KeepsItsJsonKeysAndComparesThePitchCones) {
  const Json blank = Json::parse(
      run_cradle({"blank", source_path("examples/inch-10x41.toml"), "--format", "json", "--pitch-cones"})
          .out);
  EXPECT_THAT(blank.keys(), IsSupersetOf({"clearance", "mean_normal_module", "limit_pressure_angle"}));
  EXPECT_THAT(
      blank["pinion"].keys(),
      IsSupersetOf({"teeth", "pitch_angle", "face_angle", "root_angle", "spiral_angle", "mean_cone_distance",
                    "outer_cone_distance", "face_width", "addendum", "dedendum", "outside_diameter",
                    "crown_to_crossing_point", "pitch_apex", "face_apex", "root_apex"}));
  EXPECT_NEAR(blank["pinion"]["outside_diameter"].number(), 3.386 * kInch, 0.005 * kInch);
  const Json classic = blank["pitch_cones"]["classic"];
  const Json mid_face = blank["pitch_cones"]["mid_face"];
  EXPECT_NEAR(mid_face["gear"]["pitch_angle"].number(), 74.83, 1.0 / 3600);
  EXPECT_NEAR(mid_face["position_miss"].number(), 0, 1e-9);
  EXPECT_GT(std::abs(classic["position_miss"].number()), 0.01);
  EXPECT_NEAR(classic["spiral_angle_miss"].number(), 0, 1e-8);
  EXPECT_NEAR(classic["cutter_radius_miss"].number(), 0, 1e-6);

  const ScratchFolder folder;
  const std::string moved = folder.write(
      "moved.toml",
      replaced(read_file(source_path("examples/inch-10x41.toml")), "offset = 1.5", "offset = 1.51"));
  const double change =
      Json::parse(run_cradle({"blank", moved, "--format", "json"}).out)["gear"]["pitch_angle"].number() -
      blank["gear"]["pitch_angle"].number();
  EXPECT_NEAR(classic["sensitivities"].at(0)["gear"]["pitch_angle"].number(), 10 * change,
              std::abs(0.2 * change));
}

TEST(SummaryCommand, KeepsItsJsonKeysAndPrintsGivenValuesExactly) {
  const Json summary = Json::parse(
      run_cradle({"summary", source_path("examples/axle-8x43-proven.toml"), "--format", "json"}).out);
  EXPECT_TRUE(summary["verification"]["passed"].boolean());
  EXPECT_THAT(summary.keys(), IsSupersetOf({"name", "blank", "warnings"}));
  EXPECT_THAT(summary["cuts"].keys(), testing::UnorderedElementsAre("gear_convex", "gear_concave",
                                                                    "pinion_concave", "pinion_convex"));
  for (const std::string& cut : summary["cuts"].keys()) {
    for (const char* key :
         {"point_diameter", "blade_angle", "edge_radius", "machine_root_angle", "blank_offset",
          "sliding_base", "machine_center_to_back", "ratio_of_roll", "eccentric_angle", "cradle_angle",
          "tilt_angle", "swivel_angle", "radial", "basic_cradle_angle", "basic_tilt", "basic_swivel",
          "horizontal", "vertical", "decimal_ratio"}) {
      EXPECT_FALSE(summary["cuts"][cut][key].is_null()) << cut << " " << key;
    }
  }
  const Json concave = summary["cuts"]["pinion_concave"];
  EXPECT_EQ(concave["eccentric_angle"].number(), 60.35);
  EXPECT_EQ(concave["machine_root_angle"].number(), -3);
  EXPECT_EQ(concave["ratio_of_roll"].number(), 5.2441);
  EXPECT_EQ(concave["ratio_gears"].items().size(), 4);
  EXPECT_EQ(summary["cuts"]["gear_convex"]["point_diameter"].number(), 226.06);
}

TEST(SummaryCommand, EveryFormatShowsTheSameSettings) {
  const ScratchFolder folder;
  const std::string job = source_path("examples/axle-8x43-proven.toml");
  for (const char* name : {"s.txt", "s.csv", "s.HTML", "s.pdf"}) {
    ASSERT_EQ(run_cradle({"summary", job, "-o", folder.path(name)}).exit_code, 0);
    const bool pdf = std::string(name).ends_with("pdf");
    const std::string text = pdf ? run_program({"pdftotext", "-layout", folder.path(name), "-"}).out
                                 : read_file(folder.path(name));
    for (const char* value :
         {"357°00", "MD - 1.13", "WITH 20.20", "DOWN 26.48", "256°22", "5.2441", "83.96", "163.87"})
      EXPECT_THAT(text, HasSubstr(value)) << name;
  }
}

TEST(SummaryCommand, EachMemberTakesOneSheetOfEitherPaper) {
  const ScratchFolder folder;
  for (const auto& [paper, size] : {std::pair{"a4", "(A4)"}, {"letter", "(letter)"}}) {
    run_cradle({"summary", source_path("tests/data/job-version-1.toml"), "--machine",
                source_path("tests/data/machine-version-1.toml"), "--paper", paper, "-o",
                folder.path("s.pdf")});
    EXPECT_THAT(run_program({"pdfinfo", folder.path("s.pdf")}).out, HasSubstr(size));
    const std::vector<std::string> sheets =
        split(run_program({"pdftotext", folder.path("s.pdf"), "-"}).out, '\f');
    EXPECT_THAT(sheets.at(0), testing::AllOf(HasSubstr("GEAR"), HasSubstr("Checked by")));
    EXPECT_THAT(sheets.at(1),
                testing::AllOf(HasSubstr("PINION"), HasSubstr("* 60°24'"), HasSubstr("Checked by")));
  }
}

TEST(SummaryCommand, LongNotesRunOnToMoreSheets) {
  const ScratchFolder folder;
  const std::string notes = replaced(std::string(900, '.'), ".", "Lap it. é\\n") + "Finis";
  const std::string job = proven_job_with(folder, "part_number", "notes = \"" + notes + "\"\npart_number");
  ASSERT_EQ(run_cradle({"summary", job, "-o", folder.path("s.pdf")}).exit_code, 0);
  const std::string text = run_program({"pdftotext", folder.path("s.pdf"), "-"}).out;
  EXPECT_EQ(std::ranges::count(replaced(text, "Lap", "@"), '@'), 900);
  EXPECT_THAT(text, HasSubstr("Finis"));
}

TEST(SummaryCommand, AFailedSheetSaysSoOnEveryPage) {
  const ScratchFolder folder;
  const Outcome outcome =
      run_cradle({"summary", proven_job_with(folder, "256D 22M", "258D 22M"), "-o", folder.path("s.pdf")});
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.err, HasSubstr("swivel_angle"));
  std::vector<std::string> sheets = split(run_program({"pdftotext", folder.path("s.pdf"), "-"}).out, '\f');
  sheets.pop_back();
  EXPECT_THAT(sheets,
              testing::AllOf(testing::SizeIs(testing::Ge(3)), testing::Each(HasSubstr("DO NOT CUT"))));
}

TEST(SummaryCommand, BadInputWritesNothingAndLosesNothing) {
  const ScratchFolder folder;
  const std::string old = folder.write("old.txt", "old");
  const Outcome wrong_hand =
      run_cradle({"summary", proven_job_with(folder, "\"left\"", "\"right\""), "-o", old});
  EXPECT_EQ(wrong_hand.exit_code, 2);
  EXPECT_THAT(wrong_hand.err, HasSubstr("ein Auftrag é.toml:34: gear.settings.vertical"));
  EXPECT_EQ(read_file(old), "old");
  const std::string job = proven_job_with(folder, "AX", "BX");
  EXPECT_EQ(run_cradle({"summary", job, "--format", "text", "-o", job}).exit_code, 2);
  EXPECT_EQ(run_cradle({"summary", folder.path("missing.toml")}).exit_code, 2);
  EXPECT_EQ(run_cradle({"summary", job, "--format", "docx"}).exit_code, 2);
  EXPECT_THAT(run_cradle({"sumary", job}).err, HasSubstr("cradle summary"));
  EXPECT_EQ(run_cradle({"summary", job, "-o", "/dev/full"}).exit_code, 3);
}

TEST(Commands, HelpIsFoundTheWaysThatPeopleAskForIt) {
  EXPECT_THAT(run_cradle({"help"}).out, HasSubstr("scan-info"));
  EXPECT_THAT(run_cradle({"help", "job", "list"}).out, HasSubstr("--teeth"));
  EXPECT_THAT(run_cradle({"Summary", "--help"}).out, HasSubstr("--machine"));
  EXPECT_THAT(run_cradle({"job"}).err, HasSubstr("revise"));
  EXPECT_THAT(run_cradle({"sumary"}).err, HasSubstr("Try cradle summary."));
}

TEST(Commands, NoOutputTakesThePlaceOfAnInputOrOfAnotherOutput) {
  const ScratchFolder folder;
  const std::string job = proven_job_with(folder, "AX", "BX");
  const std::string machine = folder.write("machine.toml", "name = 'Bay 2'");
  const std::string database = folder.path("shop.db");
  ASSERT_EQ(run_cradle({"job", "add", job, "--db", database}).exit_code, 0);
  const std::string before = read_file(job) + read_file(machine) + read_file(database);
  const std::vector<std::vector<std::string>> slips = {
      {"develop", job, "--drive-v", "0.1", "--machine", machine, "--write-job", machine},
      {"develop", "@1", "--drive-v", "0.1", "--db", database, "--write-job", database},
      {"develop", job, "--drive-v", "0.1", "--write-job", folder.path("new.txt"), "-o",
       folder.path("./new.txt")},
      {"job", "add", job, "--db", database, "--format", "text", "-o", job},
      {"machine", "add", machine, "--db", database, "--format", "text", "-o", machine}};
  for (const std::vector<std::string>& slip : slips) {
    const Outcome outcome = run_cradle(slip);
    EXPECT_EQ(outcome.exit_code, 2) << joined(slip, " ");
    EXPECT_THAT(outcome.err, HasSubstr("would be lost"));
  }
  EXPECT_TRUE(read_file(job) + read_file(machine) + read_file(database) == before);
}

TEST(GridCommand, GivesTheFlanksOfHeldSettingsThatDoNotVerifyAndSaysSo) {
  const ScratchFolder folder;
  const Outcome outcome = run_cradle(
      {"grid", proven_job_with(folder, "256D 22M", "258D 22M"), "--member", "pinion", "--flank", "concave"});
  EXPECT_EQ(outcome.exit_code, 0);
  EXPECT_THAT(outcome.out, HasSubstr("SETTINGS NOT VERIFIED"));
  EXPECT_THAT(outcome.err, HasSubstr("not verified"));
}

TEST(SummaryCommand, UsersTextStaysText) {
  const ScratchFolder folder;
  const std::string job =
      proven_job_with(folder, "8x43 drive axle, proven summary", "=1+1 <script>&'\\u001B[2J");
  EXPECT_THAT(run_cradle({"summary", job, "--format", "html"}).out,
              testing::AllOf(HasSubstr("&lt;script&gt;&amp;&#39;"), testing::Not(HasSubstr("<script"))));
  EXPECT_THAT(run_cradle({"summary", job, "--format", "csv"}).out, HasSubstr(",'=1+1"));
  EXPECT_THAT(run_cradle({"summary", job}).out, testing::Not(HasSubstr("\x1B")));
  EXPECT_EQ(Json::parse(run_cradle({"summary", job, "--format", "json"}).out)["name"].string(),
            "=1+1 <script>&'\x1B[2J");
}

/// Axial position, radius and angle.
Vec3 about_the_axis(const Json& point) {
  const double x = point["x"].number();
  const double y = point["y"].number();
  return {point["z"].number(), std::hypot(x, y), std::atan2(y, x)};
}

/// The angle of a wall at the blank's pitch point, from a plane through the nearest node and two neighbours.
double angle_at_pitch_point(const std::vector<Vec3>& wall, std::size_t columns, const MemberBlank& blank) {
  const Vec2 pitch_point(in_mm(blank.mean_cone_distance * cos(blank.pitch_angle) - blank.pitch_apex),
                         in_mm(blank.mean_radius));
  std::size_t at = 0;
  for (std::size_t i = 0; i + columns + 1 < wall.size(); ++i) {
    if ((wall[i].head<2>() - pitch_point).norm() < (wall[at].head<2>() - pitch_point).norm()) at = i;
  }
  const Vec3 normal = (wall[at + 1] - wall[at]).cross(wall[at + columns] - wall[at]);
  return wall[at].z() - normal.head<2>().dot(pitch_point - wall[at].head<2>()) / normal.z();
}

TEST(GridCommand, BothFlanksAreOneSlotAndTheTwoMembersTeethLeaveTheBacklash) {
  for (const char* name : {"axle-8x43-proven", "iso-14x39"}) {
    const std::string job = source_path("examples/" + std::string(name) + ".toml");
    const Blank blank = blank_of(read_job_file(job));
    double teeth = 0;
    for (const Member member : kMembers) {
      const auto grid = [&](const char* flank) {
        return Json::parse(run_cradle({"grid", job, "--member", std::string(name_of(member)), "--flank",
                                       flank, "--size", "61x41", "--format", "json"})
                               .out)["points"]
            .items();
      };
      const std::vector<Json> both = grid("both");
      std::vector<double> angles;
      std::size_t at = 0;
      // Each wall is the single flank, turned as a whole.
      for (const char* flank : {"concave", "convex"}) {
        std::vector<Vec3> wall;
        const std::vector<Json> single = grid(flank);
        const double turn = about_the_axis(both.at(at)).z() - about_the_axis(single.front()).z();
        for (const Json& point : single) {
          ASSERT_EQ(both.at(at)["flank"].string(), flank);
          wall.push_back(about_the_axis(both[at++]));
          ASSERT_LT((wall.back() - about_the_axis(point) - Vec3(0, 0, turn)).norm(), 1e-6);
        }
        angles.push_back(angle_at_pitch_point(wall, 61, blank[member]));
      }
      ASSERT_EQ(at, both.size());
      const double arc = in_mm(blank[member].mean_radius) * cos(blank[member].spiral_angle);
      const double slot = angles[1] - angles[0];
      teeth += (2 * kPi / blank[member].teeth - std::abs(slot)) * arc;
      EXPECT_NEAR((angles[0] + angles[1]) * arc, 0, 0.003);
      EXPECT_GT(slot * both[both.size() / 4]["ny"].number(), 0) << "the walls must face each other";
    }
    EXPECT_NEAR(teeth, in_mm(kPi * blank.mean_normal_module - blank.mean_backlash), 0.003) << name;
  }
  const auto printed = [](const char* format) {
    return run_cradle({"grid", axle_job(), "--member", "gear", "--flank", "BOTH", "--format", format}).out;
  };
  EXPECT_THAT(printed("csv"), testing::StartsWith("flank,column,row,x,y,z,nx,ny,nz\r\nconcave,1,1,"));
  EXPECT_THAT(printed("text"), HasSubstr("Both walls of one slot"));
}

TEST(GridCommand, PrintsTheReferenceFlankAndGoesDownTheFillet) {
  const Outcome csv = run_cradle({"grid", source_path("examples/axle-8x43-proven.toml"), "--member", "gear",
                                  "--flank", "convex", "--format", "csv"});
  EXPECT_THAT(csv.out, testing::StartsWith("column,row,x,y,z,nx,ny,nz\r\n1,1,109.72386"));
  for (const char* member : {"pinion", "gear"}) {
    const auto points = Json::parse(run_cradle({"grid", axle_job(), "--member", member, "--flank", "concave",
                                                "--size", "5x21", "--to-root", "--format", "json"})
                                        .out)["points"]
                            .items();
    ASSERT_EQ(points.size(), 105);
    EXPECT_EQ(points.front()["region"].string(), "fillet");
    EXPECT_EQ(points.back()["region"].string(), "flank");
  }
  EXPECT_EQ(run_cradle({"grid", axle_job(), "--member", "gear", "--flank", "convex", "--size", "90000x5"})
                .exit_code,
            2);
}

}  // namespace
}  // namespace cradle
