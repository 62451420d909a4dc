#include "db/file/database.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>

#include "core/digest.h"
#include "db/errors.h"

namespace cradle {

std::string_view migration_file(std::string_view name);

namespace {

namespace fs = std::filesystem;

constexpr std::int64_t kApplicationId = 0x43524144;  // "CRAD"

std::string environment_value(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

std::string with_folder_made(const std::string& path) {
  std::error_code failure;
  if (path.empty() || fs::is_directory(path, failure)) {
    throw InputError(fmt::format("\"{}\" is not a file's name. Give --db one such as shop.db.", path));
  }
  fs::create_directories(fs::absolute(path).parent_path(), failure);
  if (failure) throw SystemError(fmt::format("{}: its folder cannot be made: {}.", path, failure.message()));
  return path;
}

bool flush_to_disk(const fs::path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  const bool flushed = descriptor >= 0 && fsync(descriptor) == 0;
  if (descriptor >= 0) close(descriptor);
  return flushed;
}

}  // namespace

std::string default_database_path() {
  if (std::string named = environment_value("CRADLE_DB"); !named.empty()) return named;
  fs::path folder = environment_value("XDG_DATA_HOME");
  if (!folder.is_absolute()) {
    if (environment_value("HOME").empty()) throw InputError("HOME is not set. Name the database with --db.");
    folder = fs::path(environment_value("HOME")) / ".local/share";
  }
  return folder / "cradle/cradle.db";
}

const std::vector<std::string>& schema_migrations() {
  static const std::vector<std::string> migrations = [] {
    std::vector<std::string> scripts;
    for (;;) {
      const std::string_view script = migration_file(fmt::format("schema-{}.sql", scripts.size() + 1));
      if (script.empty()) return scripts;
      scripts.emplace_back(script);
    }
  }();
  return migrations;
}

Database::Database(const std::string& path, const std::vector<std::string>& migrations)
    : Connection(with_folder_made(path)) {
  const std::size_t version = schema_version(migrations.size());
  script("PRAGMA foreign_keys = ON; PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 33554432");
  if (!read_only()) use_log();
  if (version < migrations.size()) migrate(migrations);
}

std::size_t Database::schema_version(std::size_t newest) {
  const Record mark = *row(
      "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema) AS tables "
      "FROM pragma_application_id, pragma_user_version");
  const auto version = static_cast<std::size_t>(mark.whole("user_version"));
  std::error_code missing;
  if (fs::file_size(path(), missing) == 1) {  // SQLite takes this for an empty file
    throw SystemError(path() + ": this is not a Cradle database. It was left untouched.");
  }
  const bool unused = mark.whole("application_id") == 0 && version == 0 && mark.whole("tables") == 0;
  const bool ours = mark.whole("application_id") == kApplicationId;
  if (unused || (ours && version <= newest)) return version;

  leave_untouched();
  if (!ours) {
    throw SystemError(
        fmt::format("{}: this is another program's database, not Cradle's. It was left untouched. Give --db "
                    "another name.",
                    path()));
  }
  throw SystemError(
      fmt::format("{}: a newer Cradle made this database (schema version {}; this program knows up to {}). "
                  "It was left untouched. Upgrade Cradle.",
                  path(), version, newest));
}

void Database::migrate(const std::vector<std::string>& migrations) {
  write([&] {
    const std::size_t version = schema_version(migrations.size());  // another program may have been first
    if (version == migrations.size()) return;
    if (version > 0) {
      Connection reader(path());
      back_up(reader, fmt::format("{}.version-{}", path(), version));
    }
    for (std::size_t i = version; i < migrations.size(); ++i) script(migrations[i]);
    script(fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}", kApplicationId,
                       migrations.size()));
  });
}

void back_up(Connection& database, const std::string& destination) {
  std::error_code failure;
  for (const char* ending : {"", "-wal", "-shm"}) {
    if (fs::equivalent(database.path() + ending, destination, failure)) {
      throw InputError(destination + ": this is the database itself. Give the backup another name.");
    }
  }
  const fs::path folder = fs::absolute(destination).parent_path();
  if (!fs::is_directory(folder, failure)) throw InputError(destination + ": there is no such folder.");
  if (fs::exists(destination, failure) && !fs::is_regular_file(destination, failure)) {
    throw InputError(destination + ": this is not a file. Give the backup a name such as backup.db.");
  }
  // SQLite would play the old file's log into the new one.
  if (fs::exists(destination + "-wal", failure)) {
    throw InputError(destination + ": this is a database in use. Give the backup another name.");
  }

  const fs::path part = folder / fmt::format(".cradle-{}.part", random_hex(8));
  try {
    database.run("VACUUM INTO ?", {part.string()});
    // The copy holds password hashes, so it is no more open than the original.
    fs::permissions(part, fs::status(database.path()).permissions() | fs::perms::owner_write, failure);
    if (!flush_to_disk(part) || std::rename(part.c_str(), destination.c_str()) != 0) {
      throw SystemError(std::generic_category().message(errno) + ".");
    }
    flush_to_disk(folder);
  } catch (const SystemError& error) {
    fs::remove(part, failure);
    throw SystemError(fmt::format("{}: the backup was not made. {}", destination, error.what()));
  }
}

}  // namespace cradle
