// What earlier releases stored. The fixtures were made by those releases, and must never be made again.

#include <gmock/gmock.h>

#include <utility>

#include "core/files.h"
#include "core/text.h"
#include "db/schema/database.h"
#include "tests/cli/database_commands.h"

namespace cradle {
namespace {

using testing::HasSubstr;
using testing::Not;

struct OldFormat : DatabaseCommands {
  std::string unpacked(const std::string& name) {
    return folder.write(name,
                        run_program({"gzip", "-dc", source_path("tests/db/fixtures/" + name + ".gz")}).out);
  }
  double eccentric(const std::string& revision) {
    return json({"summary", revision})["cuts"]["pinion_concave"]["eccentric_angle"].number();
  }

  /// Revision 2 corrects the pinion on Bay 1. Revision 3 took that to Bay 2, where a gear then passed.
  void expect_correction_tied_to_its_machine() {
    EXPECT_THAT(cradle({"job", "check"}).out, HasSubstr("Jobs: 1, revisions: 3, inspections: 2"));
    EXPECT_EQ(json({"job", "list", "--failed"})["jobs"].at(0)["last_gear_inspection"].string(), "passed");
    EXPECT_EQ(json({"inspection", "list", "--machine", "bay 1"})["inspections"].at(0)["serial"].string(),
              "P-1");
    EXPECT_EQ(cradle({"summary", "@1.2"}).err, "");
    EXPECT_THAT(cradle({"summary", "@1.3"}).err,
                HasSubstr("was made on Bay 1, and this sheet prints it for Bay 2"));
    EXPECT_EQ(eccentric("@1.3"), eccentric("@1.2")) << "what was stored prints as it was";

    cradle({"job", "revise", "@1.3", "@1.3"});
    EXPECT_EQ(eccentric("@1.4"), eccentric("@1.1"));
    cradle({"job", "revise", "@1.4", "@1.4", "--machine", "Bay 1"});
    EXPECT_EQ(eccentric("@1.5"), eccentric("@1.2"));
    EXPECT_NEAR(eccentric("@1.5"), eccentric("@1.1") - 0.1, 1e-6);
  }

  /// Revision 2 has the crib's cutters, 3 a correction on Bay 1, 4 the gear's master, 5 the pinion's change
  /// in heat treatment, and 6 is on Bay 2.
  void expect_job_of_version_2() {
    EXPECT_THAT(cradle({"job", "check"}).out, HasSubstr("is sound"));
    EXPECT_THAT(cradle({"summary", "@1.5"}).out,
                AllOf(HasSubstr("OB9-14"), HasSubstr("For the target"), HasSubstr("Job's correction")));
    EXPECT_THAT(cradle({"job", "history", "@1"}).out,
                AllOf(HasSubstr("worn screw"), HasSubstr("pinion, hard")));
    EXPECT_EQ(json({"inspection", "list", "--lot", "L7", "--stage", "hard"})["inspections"].items().size(),
              2U);
    for (const char* revision : {"@1.3", "@1.4", "@1.5", "@1.6"}) cradle({"contact", revision});
    cradle({"job", "revise", "@1.6", "@1.6", "--machine", "Bay 1"});
    EXPECT_EQ(eccentric("@1.7"), eccentric("@1.5"));
    EXPECT_NE(eccentric("@1.7"), eccentric("@1.6"));
  }
};

TEST_F(OldFormat, DatabaseOfVersion1HasItsCorrectionsTiedToTheirMachine) {
  path = unpacked("version-1-moved.db");
  const auto history = [&] {
    Connection file(path);
    std::vector<std::string> rows;
    for (const Record& row : file.rows("SELECT digest FROM revisions UNION ALL SELECT digest FROM "
                                       "inspections UNION ALL SELECT digest FROM events"))
      rows.push_back(row.text("digest"));
    return rows;
  };
  const std::vector<std::string> before = history();
  cradle({"job", "list"});
  EXPECT_EQ(history(), before);
  expect_correction_tied_to_its_machine();
}

TEST_F(OldFormat, ExportOfVersion1HasThemToo) {
  for (const char* name : {"Bay 1", "Bay 2"})
    cradle({"machine", "add", source_path("examples/machine.toml"), "--name", name});
  cradle({"job", "import", unpacked("export-1-moved.json")});
  cradle({"summary", "@1"}, 1);
  for (const char* name : {"Bay 1", "Bay 2"})
    cradle({"job", "claim", "@1", "--theirs", name, "--machine", name});
  expect_correction_tied_to_its_machine();
}

TEST_F(OldFormat, DatabaseOfVersion2) {
  path = unpacked("version-2.db");
  EXPECT_EQ(json({"shop", "name"})["name"].string(), "Valley Gear");
  EXPECT_EQ(json({"cutter", "list"})["cutters"].items().size(), 10U);
  EXPECT_THAT(cradle({"summary", source_path("examples/inch-10x41.toml"), "--machine", "Bay 3"}).out,
              HasSubstr("For the machine"));
  expect_job_of_version_2();
}

TEST_F(OldFormat, ACutterThatWasRemovedBeforeTheUpgradeOutdatesItsSheet) {
  path = unpacked("version-2.db");
  Connection(path).run("DELETE FROM cutters WHERE name_key = 'ob9-14'");
  EXPECT_THAT(cradle({"summary", "@1.5"}, 1).err, HasSubstr("OB9-14 has been removed from the crib"));
  cradle({"summary", "@3"});
}

TEST_F(OldFormat, ExportOfVersion2) {
  cradle({"job", "import", unpacked("export-2.json")});
  for (const char* name : {"Bay 1", "Bay 2"}) {
    cradle({"machine", "add", source_path("examples/machine.toml"), "--name", name});
    cradle({"job", "claim", "@1", "--theirs", name, "--machine", name});
  }
  expect_job_of_version_2();
}

// Revision 2 corrects the pinion of inspection 1, whose worst node read -33.1 µm.
TEST_F(OldFormat, DatabaseAndExportOfVersion3) {
  const auto expect_job = [&](const char* worst_node) {
    EXPECT_THAT(cradle({"job", "check"}).out, HasSubstr("is sound"));
    EXPECT_THAT(cradle({"job", "show", "@1", "--inspection", "1", "--format", "html"}).out,
                HasSubstr(worst_node));
    const Json exported = Json::parse(cradle({"job", "export", "@1"}).out);
    const Json picture = Json::parse(exported["inspections"].at(0)["picture"].string());
    EXPECT_EQ(picture["deviations"].items().size(), 10U);
    EXPECT_NEAR(eccentric("@1.2"), eccentric("@1.1") - 0.1, 0.04);
  };
  cradle({"job", "import", unpacked("export-3.json")});
  cradle({"job", "claim", "@1", "--machine", "116"});
  expect_job("Worst node, µm</th><td>-33.1");
  path = unpacked("version-3.db");
  expect_job("Worst node, 0.0001 in</th><td>-13.0");
  EXPECT_EQ(json({"shop", "preferences"})["address"].string(), "http://cradle.shop.example:8116");
}

// Revision 2 corrects the pinion on Bay 1, from inspection 1. The dials of inspection 2 were named
// afterwards, and 3 is void. On Bay 2, revision 4 has a tester's correction and 5 a master. Then Bay 1 was
// renamed North, and Bay 2 was repaired.
TEST_F(OldFormat, DatabaseAndExportOfVersion4) {
  const auto expect_job = [&] {
    EXPECT_THAT(cradle({"job", "check"}).out, HasSubstr("is sound"));
    const Json inspections = json({"job", "history", "@1"})["inspections"];
    EXPECT_EQ(inspections.at(1)["cut_to_revision"].integer(), 1);
    EXPECT_EQ(inspections.at(2)["voided"].string(), "Wrong spray");
    EXPECT_NEAR(eccentric("@1.2"), 59 + 20 / 60.0, 1e-9);
    for (const char* revision : {"@1.2", "@1.4", "@1.5"}) cradle({"contact", revision});
    // That machine cut the master, to the design's dials.
    cradle({"job", "revise", "@1.5", "@1.5", "--machine", "North"});
    EXPECT_NEAR(eccentric("@1.6"), eccentric("@1.1"), 0.04);
  };
  cradle({"machine", "add", source_path("examples/machine.toml"), "--name", "North"});
  cradle({"job", "import", unpacked("export-4.json")});
  cradle({"job", "claim", "@1", "--theirs", "Bay 1", "--machine", "North"});
  expect_job();
  path = unpacked("version-4.db");
  EXPECT_THAT(cradle({"summary", "@1.5"}, 1).err, HasSubstr("Bay 2 was repaired (New bearing)"));
  expect_job();
}

// Release 0.1 verified all four jobs, and all but job 2 were released. The tip of job 1 strikes a fillet, the
// teeth of job 2 bottom, and job 4 is Formate at a ratio of 1.4. Job 3 is sound, and has only the required
// keys.
TEST_F(OldFormat, ARevisionThatFailsTodaysChecksPrintsAsStoredAndCannotBeReleased) {
  const auto expect_rechecked = [&] {
    const std::string sheet = cradle({"summary", "@1.1"}, 1).out;
    EXPECT_THAT(sheet, AllOf(HasSubstr("DO NOT CUT - It fails today's checks: Rolling"),
                             HasSubstr("0.28 µm RMS from what was asked; 2 µm allowed")));
    EXPECT_FALSE(json({"summary", "@1.1"}, 1)["verification"]["passed"].boolean());
    EXPECT_THAT(cradle({"job", "release", "@2"}, 2).err,
                AllOf(HasSubstr("cannot be released"), HasSubstr("the teeth bottom")));
    EXPECT_NEAR(eccentric("@3.1"), 72.2, 1e-9);
    EXPECT_THAT(cradle({"job", "check"}).out, HasSubstr("is sound"));
  };
  const std::string empty = std::exchange(path, unpacked("version-3-unsound.db"));
  expect_rechecked();
  std::vector<std::string> exports;
  for (const std::string job : {"@1", "@2", "@3"})
    exports.push_back(folder.write(job + ".json", cradle({"job", "export", job}).out));

  // The sound job keeps the defaults of its day, and the one that fails takes today's method.
  EXPECT_THAT(cradle({"job", "revise", "@3",
                      folder.write("3.toml", cradle({"job", "show", "@3", "--file", "job"}).out)})
                  .err,
              HasSubstr("pressure_angle stays 22D 30M"));
  EXPECT_NEAR(eccentric("@3.2"), 72.2, 1e-9);
  cradle({"job", "revise", "@4", source_path("tests/data/verdicts/binds.toml")});
  cradle({"job", "release", "@4"});

  path = empty;
  for (const std::string& file : exports) cradle({"job", "import", file});
  expect_rechecked();
}

// This fixture is the database of the test above, at version 5. Job 1 has been checked again, 2 and 4 still
// wait, and job 5 has limits of its own.
TEST_F(OldFormat, DatabaseOfVersion5) {
  path = unpacked("version-5.db");
  EXPECT_THAT(cradle({"job", "check"}).out, HasSubstr("Jobs: 5, revisions: 6"));
  for (const char* job : {"@1", "@2", "@4"})
    EXPECT_THAT(cradle({"summary", job}, 1).err, HasSubstr("not verified by today's checks"));
  EXPECT_NEAR(eccentric("@3.2"), 72.2, 1e-9);
  cradle({"job", "revise", "@5", "@5"});
  EXPECT_THAT(cradle({"summary", "@5.2"}).out, HasSubstr("the job's limit is 0.030"));
}

// The two job files are for Bay 2, and have a correction that waits for Bay 1. The readings are those that
// their releases printed.
TEST_F(OldFormat, JobFilesKeepTheCorrectionOfEachMachine) {
  for (const char* name : {"Bay 1", "Bay 2"})
    cradle({"machine", "add", source_path("examples/machine.toml"), "--name", name});
  const auto eccentric_on = [&](const std::string& file, const char* machine) {
    return json({"summary", file, "--machine", machine})["cuts"]["pinion_concave"]["eccentric_angle"]
        .number();
  };
  const std::string first = source_path("tests/data/job-version-1-moved.toml");
  const std::string written = folder.path("written.toml");
  cradle({"summary", first, "--write-job", written});
  EXPECT_THAT(read_file(written), Not(HasSubstr("other_machines")));
  for (const std::string& file : {first, written}) {
    EXPECT_NEAR(eccentric_on(file, "Bay 2"), 58 + 35 / 60.0, 1e-9);
    EXPECT_NEAR(eccentric_on(file, "Bay 1"), 58 + 28 / 60.0, 1e-9);
  }
  path = unpacked("version-4.db");
  const std::string second = source_path("tests/data/job-version-2.toml");
  EXPECT_NEAR(eccentric_on(second, "North"), eccentric("@1.1"), 0.04);
  EXPECT_THAT(cradle({"summary", second}).err, HasSubstr("before the machine changed"));
}

}  // namespace
}  // namespace cradle
