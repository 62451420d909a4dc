#include <gmock/gmock.h>

#include <filesystem>

#include "core/files.h"
#include "core/text.h"
#include "db/tables/accounts.h"
#include "shop/jobs/calculate.h"
#include "tests/cli/database_commands.h"
#include "tests/db/samples.h"

namespace cradle {
namespace {

using testing::HasSubstr;
using testing::Not;

struct JobCommand : DatabaseCommands {
  std::string example = source_path("examples/axle-8x43.toml");

  static std::string fixture(const std::string& name) { return source_path("tests/db/fixtures/" + name); }
  /// Compares the flanks with the points that version 1 printed for the fixture's jobs.
  void expect_grids_of(const std::string& name) {
    std::map<std::vector<std::string>, Json> grids;
    for (const std::string& line : split(read_file(fixture("version-1-grids.csv")), '\n')) {
      const std::vector<std::string> cells = split(line, ',');
      if (cells[0] != name) continue;
      const std::vector<std::string> command = {"grid", cells[1], "--member", cells[2], "--flank", cells[3]};
      if (!grids.contains(command)) grids[command] = json(command)["points"];
      const Json point = grids[command].at(9 * (std::stoul(cells[5]) - 1) + std::stoul(cells[4]) - 1);
      for (std::size_t axis = 0; axis < 3; ++axis)
        EXPECT_NEAR(point[std::string(1, "xyz"[axis])].number(), std::stod(cells[6 + axis]), 2e-6) << line;
    }
    EXPECT_GE(grids.size(), 4U);
  }
  std::string edited(const std::string& from, const std::string& to, const std::string& file = "") {
    return folder.write("edited.toml", replaced(read_file(file.empty() ? example : file), from, to));
  }
};

TEST_F(JobCommand, StoredJobGivesTheNumbersAndFlanksOfItsFile) {
  EXPECT_EQ(json({"job", "add", example})["revision"].integer(), 1);
  EXPECT_EQ(json({"summary", "@1"})["cuts"].dump(), json({"summary", example})["cuts"].dump());
  EXPECT_EQ(json({"blank", "@1.1"})["pinion"].dump(), json({"blank", example})["pinion"].dump());
  const auto grid = [&](const std::string& job) {
    return json({"grid", job, "--member", "pinion", "--flank", "convex"})["points"].items();
  };
  const std::vector<Json> stored = grid("@1");
  const std::vector<Json> fresh = grid(example);
  ASSERT_EQ(stored.size(), 45U);
  for (std::size_t i = 0; i < stored.size(); ++i) {
    for (const char* axis : {"x", "y", "z"})
      EXPECT_NEAR(stored[i][axis].number(), fresh[i][axis].number(), 1e-6);
  }
  EXPECT_EQ(cradle({"job", "show", "1", "--file", "job"}).out, read_file(example));
  EXPECT_THAT(cradle({"summary", "@1.2"}, 2).err, HasSubstr("no revision 2"));
}

TEST_F(JobCommand, ReprintUsesTheStoredNumbers) {
  // The stored sheet has a line that only an older release might have printed.
  Calculation old = calculated(read_file(example));
  Report sheet = sheet_from(old.summary_sheet);
  sheet.pages[0].blocks.emplace_back(Table{.rows = {{"Old dial", "123.45"}}});
  old.summary_sheet = sheet_text(sheet);
  add_job(database, old, {"engineer"});
  EXPECT_THAT(cradle({"summary", "@1"}).out, AllOf(HasSubstr("123.45"), HasSubstr("DRAFT")));
}

TEST_F(JobCommand, HistoryNamesTheDialsThatChanged) {
  const std::string proven = source_path("examples/axle-8x43-proven.toml");
  cradle({"job", "add", proven});
  cradle({"job", "release", "@1", "--author", "lead-hand"});
  const std::string moved = edited("WITH 20.20", "WITH 20.22", proven);
  cradle({"job", "revise", "@1.1", moved, "-m", "Shallower"});
  EXPECT_THAT(cradle({"job", "revise", "@1.1", moved}, 2).err, HasSubstr("Shallower"));

  std::vector<std::string> finishing;
  for (const Json& change : json({"job", "history", "@1"})["revisions"].at(1)["changes"].items()) {
    if (change["item"].string().starts_with("Cradle roll") || change["where"].string() == "Pinion, roughing")
      continue;
    finishing.push_back(change["where"].string() + ": " + change["before"].string() + " > " +
                        change["after"].string());
  }
  EXPECT_THAT(finishing, testing::ElementsAre("Pinion, concave: WITH 20.20 > WITH 20.22"));
  EXPECT_THAT(cradle({"summary", "@1"}).err, HasSubstr("The released one is @1.1"));
  EXPECT_THAT(cradle({"summary", "@1.1"}).out, AllOf(HasSubstr("by lead-hand"), Not(HasSubstr("DRAFT"))));
}

TEST_F(JobCommand, FailedVerificationIsStoredButNotReleased) {
  cradle({"job", "add", edited("WITH 20.20", "WITH 21.20", source_path("examples/axle-8x43-proven.toml"))},
         1);
  EXPECT_THAT(cradle({"summary", "@1"}, 1).out, HasSubstr("NOT VERIFIED"));
  EXPECT_THAT(cradle({"job", "release", "@1"}, 2).err, HasSubstr("not verified"));
}

TEST_F(JobCommand, NameThatLooksLikeAFormulaStaysTextInCsv) {
  cradle({"job", "add", edited("8x43 drive axle", "=1+1, \\\"Ось\\\" 5%")});
  EXPECT_THAT(cradle({"job", "list", "--search", "ОСЬ %", "--teeth", "8x43", "--format", "csv"}).out,
              HasSubstr("\r\n1,1,\"'=1+1, \"\"Ось\"\" 5%\",AX-0843,,8,43,5.375,295,"));
}

TEST_F(JobCommand, RevisionKeepsItsMachineAsItWas) {
  const auto store = [&](const std::string& text) {
    cradle({"machine", "add", folder.write("machine.toml", text), "--name", "Bay 2", "--replace"});
  };
  store("[constants]\nindex_constant = 24\n");
  cradle({"job", "add", example, "--machine", "bay 2"});
  const std::string sheet = cradle({"summary", "@1"}).out;
  EXPECT_THAT(sheet, AllOf(HasSubstr("Bay 2"), HasSubstr("Index gears")));
  store("name = 'rebuilt'\n");
  EXPECT_EQ(cradle({"summary", "@1"}).out, sheet);
  EXPECT_THAT(cradle({"summary", "@1", "--machine", "Bay 2"}).out, Not(HasSubstr("revision 1")));
  EXPECT_EQ(json({"job", "list", "--machine", "BAY 2"})["jobs"].items().size(), 1U);
  EXPECT_THAT(cradle({"summary", example, "--machine", "Bay 3"}, 2).err, HasSubstr("\"Bay 2\""));
}

TEST_F(JobCommand, FindsByCutterAndByNearness) {
  cradle({"job", "add", source_path("examples/axle-8x43-proven.toml")});
  cradle({"job", "add", source_path("examples/inch-10x41.toml")});
  const Json users = json({"job", "list", "--point-diameter", "9.25 in", "--blade-angle", "29"})["jobs"];
  EXPECT_EQ(users.items().size(), 1U);
  EXPECT_EQ(json({"job", "list", "--near", example})["jobs"].items().size(), 0U);
  cradle({"job", "release", "@1"});
  cradle({"job", "release", "@2"});
  const Json nearest = json({"job", "list", "--near", example})["jobs"];
  EXPECT_EQ(nearest.at(0)["id"].integer(), 1);
  EXPECT_NEAR(nearest.at(0)["distance"].number(), 0, 1e-5);
  EXPECT_GT(nearest.at(1)["distance"].number(), 0.3);
}

TEST_F(JobCommand, BackupChecksAndExportsAsTheOriginal) {
  cradle({"job", "add", example});
  const std::string exported = cradle({"job", "export", "@1"}).out;
  cradle({"job", "export", "@1", "-o", path}, 2);
  cradle({"job", "backup", folder.path("backup.db")});
  path = folder.path("backup.db");
  EXPECT_THAT(cradle({"job", "check"}).out, HasSubstr("is sound"));
  EXPECT_EQ(cradle({"job", "export", "@1"}).out, exported);
  std::filesystem::resize_file(path, std::filesystem::file_size(path) / 2);
  EXPECT_THAT(cradle({"job", "check"}, 3).err, HasSubstr("damaged"));
  path = folder.path("mistyped.db");
  EXPECT_THAT(cradle({"job", "check"}, 2).err, HasSubstr("no such database"));
}

TEST_F(JobCommand, DatabaseIsMadeInTheDataFolderUnlessNamed) {
  const auto list = [&](const std::string& setting) {
    return run_program({"env", "-u", "CRADLE_DB", setting, cradle_program(), "job", "list"}).exit_code;
  };
  EXPECT_EQ(list("XDG_DATA_HOME=" + folder.path("data")), 0);
  EXPECT_TRUE(std::filesystem::exists(folder.path("data/cradle/cradle.db")));
  EXPECT_EQ(list("CRADLE_DB=" + folder.path("50% #1?.db")), 0);
  EXPECT_TRUE(std::filesystem::exists(folder.path("50% #1?.db")));
}

TEST_F(JobCommand, UserIsAddedWithAPasswordFromStandardInput) {
  const auto add = [&](const std::string& password) {
    return run_program({"sh", "-c",
                        R"(printf '%s\r\n' "$1" | "$0" user add setter --role Inspector --db "$2")",
                        cradle_program(), password, path});
  };
  EXPECT_THAT(add("short").err, HasSubstr("from 8 to"));
  EXPECT_EQ(add("länger genug").exit_code, 0);
  EXPECT_TRUE(account_with_password(database, "setter", "länger genug"));
  EXPECT_EQ(json({"user", "list"})["users"].at(0)["role"].string(), "inspector");
  cradle({"user", "remove", "setter"});
  cradle({"user", "remove", "setter"}, 2);
}

/// The fixtures were made by version 1 and must never be made again.
TEST_F(JobCommand, OpensTheDatabaseAndTheExportOfVersion1) {
  const auto expect_whole = [&] {
    EXPECT_THAT(cradle({"job", "check"}).out, HasSubstr("Jobs: 1, revisions: 2, inspections: 1"));
    EXPECT_THAT(cradle({"summary", "@1.1"}).out,
                AllOf(HasSubstr("WITH 20.20"), HasSubstr("125°55'"), HasSubstr("RELEASED")));
    EXPECT_THAT(cradle({"summary", "@1.2", "--format", "html"}).out,
                AllOf(HasSubstr("DRAFT"), HasSubstr("<polygon")));
    EXPECT_THAT(cradle({"job", "history", "@1"}).out, AllOf(HasSubstr("Eccentric angle"), HasSubstr("S-1")));
    EXPECT_THAT(cradle({"job", "show", "@1", "--inspection", "1"}).out, HasSubstr("Serial S-1"));
    EXPECT_EQ(json({"job", "list", "--search", "PROVEN", "--failed"})["jobs"].items().size(), 1U);
    expect_grids_of("version-1");
    Database opened(path);
    EXPECT_EQ(opened
                  .row("SELECT value FROM setting_list WHERE revision = 1 AND cut = 'pinion_concave' AND "
                       "setting = 'sliding_base'")
                  ->number("value"),
              20.2);
    EXPECT_EQ(opened.row("SELECT status FROM revision_list WHERE revision = 1")->text("status"), "released");
    EXPECT_GT(opened.row("SELECT largest_deviation_um AS um FROM inspection_list")->number("um"), 20);
  };
  const std::string exported =
      folder.write("export.json", run_program({"gzip", "-dc", fixture("export-1.json.gz")}).out);
  cradle({"job", "import", exported});
  cradle({"job", "claim", "@1", "--machine", "116"});
  expect_whole();
  path = folder.write("version-1.db", run_program({"gzip", "-dc", fixture("version-1.db.gz")}).out);
  expect_whole();
  EXPECT_THAT(cradle({"machine", "list"}).out, HasSubstr("Bay 2"));
  Database opened(path);
  EXPECT_TRUE(account_with_password(opened, "setter", "password of setter"));
}

TEST_F(JobCommand, JobsOfVersion1ThatGaveOnlyTheirDesignKeepTheirFlanks) {
  path = folder.write("version-1.db", run_program({"gzip", "-dc", fixture("version-1-designs.db.gz")}).out);
  expect_grids_of("version-1-designs");
  cradle({"develop", "@1", "--drive-v", "0.1", "--save"});
  EXPECT_THAT(cradle({"job", "history", "@1"}).out,
              AllOf(HasSubstr("Pinion, concave"), Not(HasSubstr("Blank\n"))));
}

}  // namespace
}  // namespace cradle
