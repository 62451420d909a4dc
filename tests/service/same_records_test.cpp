#include <Poco/RegularExpression.h>
#include <gmock/gmock.h>

#include "core/files.h"
#include "core/text.h"
#include "db/file/connection.h"
#include "tests/service/running_service.h"

namespace cradle {
namespace {

/// Every value that the shop stored, but for the clock, and the digests and identities that follow from it or
/// from chance.
std::vector<std::string> stored_records(const std::string& path) {
  static const Poco::RegularExpression by_chance(R"(\d{4}-\d\d-\d\d[T ][\d:.]+Z?|\b[0-9a-f]{12,}\b)");
  std::vector<std::string> values;
  const auto keep = [&](const std::string& name, std::string text) {
    by_chance.subst(text, "…", Poco::RegularExpression::RE_GLOBAL);
    values.push_back(name + " " + text);
  };
  const Json history = Json::parse(run_cradle({"job", "export", "@1", "--db", path}).out);
  for (const char* kind : {"revisions", "inspections", "events"}) {
    keep(kind, std::to_string(history[kind].items().size()));
    for (const Json& entry : history[kind].items()) {
      for (const std::string& key : entry.keys()) keep(key, replaced(entry[key].dump(0), "\\n", " "));
    }
  }
  Connection database(path);
  for (const char* table : {"listings", "listed_cutters", "machines"}) {
    for (const Record& row : database.rows(std::string("SELECT * FROM ") + table)) {
      for (const auto& [column, value] : row.values) keep(column, row.text(column));
    }
  }
  return values;
}

TEST(BothFrontEnds, LeaveTheSameRecordsForTheSameTasks) {
  RunningService api;
  const ScratchFolder folder;
  const auto both = [&](std::vector<std::string> command,
                        const std::vector<std::pair<std::string, std::string>>& calls) {
    command.insert(command.end(), {"--db", folder.path("shop.db")});
    command.insert(command.begin(), {"env", "-C", api.folder.path(), cradle_program()});
    const Outcome outcome = run_program(command);
    EXPECT_LE(outcome.exit_code, 1) << outcome.err;
    for (const auto& [path, file] : calls) {
      const Reply reply = api.client.send(path.starts_with("/api/machines") ? "PUT" : "POST", path,
                                          file.empty() ? "" : read_file(file, 1 << 28));
      EXPECT_LT(reply.status, 300) << path << reply.body;
    }
  };
  const std::string machine = folder.write("machine.toml", "[constants]\nindex_constant = 24\n");
  const std::string job = source_path("examples/axle-8x43.toml");
  const std::string changed =
      folder.write("changed.toml", replaced(example_text(), "blade_angle = 16", "blade_angle = 17"));
  both({"machine", "add", machine, "--name", "Bay 2"}, {{"/api/machines/Bay%202", machine}});
  both({"job", "add", job, "--machine", "bay 2", "-m", " First\tcut"},
       {{"/api/jobs?machine=bay+2&reason=+First%09cut", job}});
  both({"job", "revise", "@1.1", changed}, {{"/api/jobs/1/revisions?base=1", changed}});
  both({"job", "release", "@1"}, {{"/api/jobs/1/release", ""}});

  const std::string scan = api.misset_pinion_scan("@1");
  const std::string upload = "/api/jobs/1/scans?member=pinion&name=scan.ply";
  both({"compare", "@1", "scan.ply", "--member", "pinion", "--serial", " S-1 ", "--cut-on", "Bay 3",
        "--tolerance", "15 um", "--format", "csv"},
       {{upload + "&serial=+S-1+&machine=Bay+3&tolerance=15+um", scan}});
  api.misset_pinion_scan("@1");
  both({"correct", "@1", "scan.ply", "--member", "pinion", "--save", "--cut-on", "", "-m", ""},
       {{upload + "&machine=", scan}, {"/api/jobs/1/inspections/2/correction?reason=", ""}});
  both({"develop", "@1", "--drive-v", "0.1", "--coast-pattern", "heel=0.5", "--save"},
       {{"/api/jobs/1/development?drive_v=0.1&coast_pattern=heel%3D0.5", ""}});
  both({"job", "archive", "@1"}, {{"/api/jobs/1/archive", ""}});
  both({"job", "restore", "@1"}, {{"/api/jobs/1/restore", ""}});

  const std::vector<std::string> by_command = stored_records(folder.path("shop.db"));
  const std::vector<std::string> by_api = stored_records(api.database);
  EXPECT_THAT(by_command, testing::IsSupersetOf({"revisions 4", "inspections 2", "events 3"}));
  ASSERT_EQ(by_command.size(), by_api.size());
  for (std::size_t i = 0; i < by_api.size(); ++i)
    EXPECT_TRUE(by_command[i] == by_api[i]) << by_command[i].substr(0, 100) << "\n"
                                            << by_api[i].substr(0, 100);
}

}  // namespace
}  // namespace cradle
