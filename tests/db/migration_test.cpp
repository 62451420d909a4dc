#include <gmock/gmock.h>

#include <filesystem>

#include "core/files.h"
#include "core/text.h"
#include "db/check.h"
#include "db/tables/accounts.h"
#include "db/transfer.h"
#include "tests/db/samples.h"

namespace cradle {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;

struct Migrating : testing::Test {
  Migrating() {
    Database database(path);
    add_job(database, sample_calculation(), {"engineer"});
    release_revision(database, {1}, "engineer");
    record_inspection(database, {1, 1, "pinion", "S-1"}, sample_result(false));
    revise_job(database, 1, 1, sample_calculation(), {"engineer", "Correction", 1});
    add_account(database, {"setter"}, "password of setter");
    token = issue_token(database, "setter");
    exported = export_job(database, 1);
  }

  static std::vector<Migration> and_then(const std::vector<Migration>& more) {
    std::vector<Migration> migrations = schema_migrations();
    migrations.insert(migrations.end(), more.begin(), more.end());
    return migrations;
  }

  /// The usual way to change a table in SQLite, here to give it one more column.
  std::string rebuilding(const std::string& table, bool with_triggers = true) {
    Connection database(path);
    const std::string made =
        database.row("SELECT sql FROM sqlite_schema WHERE name = ?", {table})->text("sql");
    std::string script = fmt::format(
        "{1}; ALTER TABLE rebuilt ADD derived TEXT; INSERT INTO rebuilt SELECT *, '' FROM {0}; DROP TABLE "
        "{0};"
        "ALTER TABLE rebuilt RENAME TO {0};",
        table, replaced(made, "CREATE TABLE " + table, "CREATE TABLE rebuilt"));
    for (const Record& row :
         database.rows("SELECT sql FROM sqlite_schema WHERE type = 'trigger' AND tbl_name = ?", {table}))
      script += with_triggers ? row.text("sql") + ";" : "";
    return script;
  }

  void expect_whole(Connection& database) {
    EXPECT_THAT(check_database(database).faults, IsEmpty());
    EXPECT_EQ(export_job(database, 1), exported);
    EXPECT_TRUE(account_with_token(database, token));
    EXPECT_EQ(database.whole("SELECT count(*) FROM revision_list"), 2);
  }

  ScratchFolder folder;
  std::string path = folder.path("shop.db");
  std::string token;
  std::string exported;
};

TEST_F(Migrating, CopiesFirstAndIsAllOrNothing) {
  EXPECT_THROW(Database(path, and_then({{"CREATE TABLE later (x)"}, {"INSERT INTO missing VALUES (1)"}})),
               SystemError);
  EXPECT_EQ(Database(path).whole("SELECT count(*) FROM sqlite_schema WHERE name = 'later'"), 0);

  EXPECT_EQ(Database(path, and_then({{"CREATE TABLE later (x)"}, {"INSERT INTO later SELECT id FROM jobs"}}))
                .whole("SELECT x FROM later"),
            1);
  Database copy(fmt::format("{}.version-{}", path, schema_migrations().size()));
  expect_whole(copy);
}

TEST_F(Migrating, RebuildsReferencedTablesAndDerivesAColumnWithNothingLost) {
  const auto derive = [](Connection& database) {
    for (const Record& row : database.rows("SELECT number, author FROM revisions")) {
      database.run("UPDATE revisions SET derived = ? WHERE number = ?",
                   {upper_case(row.text("author")), row.whole("number")});
    }
  };
  // Tokens are deleted with their users, and everything refers to jobs and revisions.
  Database database(path,
                    and_then({{rebuilding("users") + rebuilding("jobs") + rebuilding("revisions"), derive}}));
  expect_whole(database);
  EXPECT_EQ(database.whole("SELECT count(*) FROM revisions WHERE derived = 'ENGINEER'"), 2);

  EXPECT_THAT(failure_of([&] { database.run("UPDATE revisions SET reason = ''"); }),
              HasSubstr("never change"));
  remove_account(database, "setter");
  EXPECT_EQ(database.whole("SELECT count(*) FROM tokens"), 0) << "foreign keys are on again";
}

TEST_F(Migrating, AStepThatWouldLoseSomethingIsUndone) {
  const std::vector<std::pair<std::string, std::string>> slips = {
      {rebuilding("events", false), "lose events_"},
      {"DELETE FROM tokens", "lose rows of tokens"},
      {"DROP VIEW job_list", "lose job_list"},
      {"UPDATE users SET name_key = 'other'", "refer to nothing"},
      {"ALTER TABLE listings RENAME TO old; CREATE TABLE listings AS SELECT id FROM old",
       "Nothing was changed"}};
  for (const auto& slip : slips) {
    EXPECT_THAT(failure_of([&] { Database(path, and_then({{slip.first}})); }), HasSubstr(slip.second));
    Database database(path);
    expect_whole(database);
  }
  EXPECT_NO_THROW(Database(path, and_then({{.script = "DROP INDEX by_hand", .retires = {"by_hand"}}})));
}

TEST_F(Migrating, AnOldFileThatMayNotChangeIsReadThroughAPrivateCopy) {
  const std::vector<Migration> migrations = and_then({{rebuilding("revisions")}});
  const std::string before = read_file(path);
  const auto expect_readable = [&](Database::Purpose purpose) {
    Database database(path, migrations, purpose);
    expect_whole(database);
    EXPECT_EQ(database.whole("SELECT count(derived) FROM revisions"), 2);
    EXPECT_THAT(failure_of([&] { add_job(database, sample_calculation(), {"engineer"}); }),
                HasSubstr("read-only"));
  };
  expect_readable(Database::Purpose::check);
  {
    const AsReader reader({folder.path(), path});
    expect_readable(Database::Purpose::work);
  }
  EXPECT_TRUE(read_file(path) == before);
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
}

TEST_F(Migrating, AProgramThatHadItOpenStopsWriting) {
  Database earlier(path);
  Database later(path, and_then({{"CREATE TABLE later (x)"}}));
  EXPECT_THAT(failure_of([&] { add_job(earlier, sample_calculation(), {"engineer"}); }),
              HasSubstr("another Cradle has changed"));
  EXPECT_EQ(later.whole("SELECT count(*) FROM jobs"), 1);
}

}  // namespace
}  // namespace cradle
