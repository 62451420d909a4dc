#include "shop/admin/backup.h"

#include <gmock/gmock.h>
#include <sys/stat.h>

#include <filesystem>

#include "core/files.h"
#include "shop/admin/accounts.h"
#include "shop/admin/preferences.h"
#include "shop/stored/revisions.h"
#include "tests/db/samples.h"

namespace cradle {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

struct Backup : testing::Test {
  Backup() {
    Database database(path);
    release_revision(database, {add_job(database, sample_calculation(), {"engineer"})}, "engineer");
  }

  static void release_another(Connection& database) {
    revise_job(database, 1, listing_of(database, 1).revision, sample_calculation(), {"engineer"});
    release_revision(database, {1}, "engineer");
  }
  static fs::perms others_rights(const std::string& file) {
    return fs::status(file).permissions() & (fs::perms::group_all | fs::perms::others_all);
  }

  ScratchFolder folder;
  std::string path = folder.path("shop.db");
  Shop shop{path};
};

TEST_F(Backup, AReaderWhoCannotWriteSeesEveryLaterRelease) {
  const auto in_force = [&] {
    const AsReader reader({folder.path(), path});
    EXPECT_TRUE(is_read_only(shop));
    return listing_of(shop, 1).released_revision;
  };
  EXPECT_EQ(in_force(), 1);
  {
    Database writer(path);
    release_another(writer);
  }
  EXPECT_EQ(in_force(), 2);
  EXPECT_FALSE(is_read_only(shop)) << "the rights were mended";
}

TEST_F(Backup, AReadThatAWriterOvertakesIsNotBelieved) {
  std::optional<AsReader> reader(std::in_place, std::vector{folder.path(), path});
  int runs = 0;
  const std::int64_t latest = shop.use([&](Connection& database) {
    listing_of(database, 1);
    if (++runs == 1) {
      reader.reset();
      Database writer(path);
      release_another(writer);
    }
    return listing_of(database, 1).revision;
  });
  EXPECT_EQ(latest, 2);
  EXPECT_EQ(runs, 2);
}

TEST_F(Backup, ALinkInAnUnwritableFolderLeadsToTheLatestRevision) {
  const ScratchFolder links;
  const ScratchFolder copies;
  fs::create_symlink(path, links.path("link.db"));
  fs::permissions(path, fs::perms(0666));
  for (const std::string& open : {folder.path(), copies.path()}) fs::permissions(open, fs::perms::all);
  Database writer(path);
  release_another(writer);  // and it stays in the log, since the file is still open

  const AsReader reader({links.path()});
  Shop linked(links.path("link.db"));
  EXPECT_EQ(load_revision(linked, {1, 1}).status(), "superseded");
  back_up(linked, copies.path("backup.db"));
  Shop copy(copies.path("backup.db"));
  EXPECT_EQ(check_database(copy).revisions, 2);
}

TEST_F(Backup, CheckingOrCopyingABackupLeavesItAsItWas) {
  const ScratchFolder copies;
  const std::string backup = copies.path("backup.db");
  back_up(shop, backup);
  const std::string bytes = read_file(backup);
  const FileStamp stamp = stamp_of_file(backup);
  Shop copy(backup);
  EXPECT_THAT(check_database(copy).faults, IsEmpty());
  back_up(copy, folder.path("second.db"));
  EXPECT_TRUE(read_file(backup) == bytes && stamp_of_file(backup) == stamp);
  EXPECT_EQ(std::distance(fs::directory_iterator(copies.path()), {}), 1);

  write_file(backup, "");
  EXPECT_THAT(failure_of([&] { check_database(copy); }), HasSubstr("this file is empty"));
  EXPECT_EQ(fs::file_size(backup), 0U);
}

TEST_F(Backup, ReadingPreferencesForAnErrorChangesNoFile) {
  set_preferences(shop, {{"units", "inch"}});
  const ScratchFolder copies;
  const std::string backup = copies.path("backup.db");
  back_up(shop, backup);
  const std::string bytes = read_file(backup);
  EXPECT_EQ(preferences_if_readable(backup).units, Units::inch);
  EXPECT_TRUE(read_file(backup) == bytes);
  EXPECT_EQ(preferences_if_readable(copies.path("missing.db")).units, Units::mm);
  EXPECT_EQ(preferences_if_readable(folder.write("letter.db", "Dear Sir")).units, Units::mm);
  EXPECT_EQ(std::distance(fs::directory_iterator(copies.path()), {}), 1);
}

TEST_F(Backup, ABackupGoesWhereALinkLeadsAndNeverOverTheDatabase) {
  fs::create_symlink(folder.path("monday.db"), folder.path("latest.db"));
  back_up(shop, folder.path("latest.db"));
  EXPECT_TRUE(fs::is_symlink(folder.path("latest.db")) && fs::exists(folder.path("monday.db")));
  fs::create_symlink(path, folder.path("link.db"));
  for (const std::string& wrong : {folder.path("link.db"), path + "-wal", std::string("/dev/stdout")})
    EXPECT_THROW(back_up(shop, wrong), InputError) << wrong;
}

TEST_F(Backup, PasswordHashesAreForTheOwnerAlone) {
  const mode_t mask = umask(0);
  fs::create_symlink(folder.path("new.db"), folder.path("link.db"));
  Shop fresh(folder.path("link.db"));
  add_account(fresh, {"setter"}, "password of setter");
  for (const char* name : {"new.db", "new.db-wal"})
    EXPECT_EQ(others_rights(folder.path(name)), fs::perms::none) << name;
  fs::permissions(folder.path(), fs::perms(0755));
  EXPECT_THAT(warnings_about_rights(fresh), IsEmpty());

  fs::permissions(folder.path("new.db"), fs::perms(0644));  // as an earlier release made it
  EXPECT_THAT(worded(warnings_about_rights(fresh)), ElementsAre(HasSubstr("chmod o-rwx")));
  back_up(fresh, folder.path("backup.db"));
  EXPECT_EQ(others_rights(folder.path("backup.db")), fs::perms::none);
  umask(mask);
}

}  // namespace
}  // namespace cradle
