#include "db/schema/database.h"

#include <fmt/core.h>

#include <filesystem>

#include "core/error.h"
#include "db/file/backup.h"

namespace cradle {
namespace {

const Message<Text> kDatabaseNameNotAFile{"database-name-not-a-file", "\"{}\" is not a file's name.",
                                          "Give the database a name such as shop.db."};
const Message<> kDatabaseMissing{"database-missing", "there is no such database."};
const Message<Text> kDatabaseFolderNotMade{"database-folder-not-made", "its folder cannot be made: {}."};
const Message<> kDatabaseFileEmpty{"database-file-empty", "this file is empty, and is no Cradle database."};
const Message<> kDatabaseOneByte{"database-one-byte",
                                 "this is not a Cradle database. It was left untouched."};
const Message<> kDatabaseOfOtherProgram{
    "database-of-other-program", "this is another program's database, not Cradle's. It was left untouched.",
    "Give the database another name."};
const Message<Count, Count> kDatabaseTooNew{"database-too-new",
                                            "a newer Cradle made this database (schema version {}; this "
                                            "program knows up to {}). It was left untouched.",
                                            "Upgrade Cradle."};

namespace fs = std::filesystem;

constexpr std::int64_t kApplicationId = 0x43524144;  // "CRAD"

std::string made_ready(const std::string& path, Database::Purpose purpose) {
  std::error_code failure;
  if (path.empty() || fs::is_directory(path, failure)) {
    throw InputError(kDatabaseNameNotAFile(path));
  }
  if (purpose != Database::Purpose::work) {
    if (!fs::exists(path, failure)) throw InputError(kDatabaseMissing().at(path));
    return path;
  }
  const fs::path file = real_path(path);
  fs::create_directories(file.parent_path(), failure);
  if (failure) throw SystemError(kDatabaseFolderNotMade(failure.message()).at(path));
  make_private_file(file);  // it will hold password hashes, and SQLite would let everyone read it
  return path;
}

}  // namespace

Database::Database(const std::string& path, const std::vector<Migration>& migrations, Purpose purpose)
    : Connection(made_ready(path, purpose)) {
  if (purpose != Purpose::work) leave_untouched();
  const std::size_t version = schema_version(migrations.size());
  if (purpose != Purpose::work && version == 0) throw SystemError(kDatabaseFileEmpty().at(path));
  if (purpose == Purpose::copy) return;

  const bool untouched = purpose == Purpose::check || read_only();
  if (!untouched) {
    script("PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 33554432");
    use_log();
  }
  if (version < migrations.size()) {
    if (untouched && version > 0) turn_to_private_copy();
    migrate(migrations, !untouched);
  }
  script("PRAGMA foreign_keys = ON");
  keep_to_version(std::ssize(migrations));
  if (untouched) refuse_writes();
}

std::size_t Database::schema_version(std::size_t newest) {
  const Record mark = *row(
      "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema) AS tables "
      "FROM pragma_application_id, pragma_user_version");
  const auto version = static_cast<std::size_t>(mark.whole("user_version"));
  std::error_code missing;
  if (fs::file_size(path(), missing) == 1) {  // SQLite takes this for an empty file
    throw SystemError(kDatabaseOneByte().at(path()));
  }
  const bool unused = mark.whole("application_id") == 0 && version == 0 && mark.whole("tables") == 0;
  const bool ours = mark.whole("application_id") == kApplicationId;
  if (unused || (ours && version <= newest)) return version;

  leave_untouched();
  if (!ours) {
    throw SystemError(kDatabaseOfOtherProgram().at(path()));
  }
  throw SystemError(kDatabaseTooNew(static_cast<Count>(version), static_cast<Count>(newest)).at(path()));
}

void Database::migrate(const std::vector<Migration>& migrations, bool copy_first) {
  // With foreign keys on, dropping a table to rebuild it would delete the rows that refer to it.
  script("PRAGMA foreign_keys = OFF");
  write([&] {
    const std::size_t version = schema_version(migrations.size());  // another program may have been first
    if (version == migrations.size()) return;
    if (version > 0 && copy_first) {
      Connection reader(path());
      back_up(reader, fmt::format("{}.version-{}", file(), version));
    }
    take_steps(*this, std::span(migrations).subspan(version));
    script(fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}", kApplicationId,
                       migrations.size()));
  });
}

}  // namespace cradle
