#include "db/file/backup.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <filesystem>

#include "core/digest.h"

namespace cradle {
namespace {

const Message<> kBackupIsDatabase{"backup-is-database", "this is the database itself.",
                                  "Give the backup another name."};
const Message<> kBackupNotAFile{"backup-not-a-file", "this is not a file.",
                                "Give the backup a name such as backup.db."};
const Message<> kBackupFolderMissing{"backup-folder-missing", "there is no such folder."};
const Message<> kBackupOverOpenDatabase{"backup-over-open-database", "this is a database in use.",
                                        "Give the backup another name."};
const Message<> kBackupNotMade{"backup-not-made", "the backup was not made."};
const Message<Text> kBackupSystemFault{"backup-system-fault", "The system reports: {}."};

namespace fs = std::filesystem;

bool flush_to_disk(const fs::path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  const bool flushed = descriptor >= 0 && fsync(descriptor) == 0;
  if (descriptor >= 0) close(descriptor);
  return flushed;
}

void check_destination(const Connection& database, const std::string& destination, const fs::path& target) {
  std::error_code failure;
  for (const char* ending : {"", "-wal", "-shm", "-journal"}) {
    if (target == database.file() + ending || fs::equivalent(database.file() + ending, target, failure)) {
      throw InputError(kBackupIsDatabase().at(destination));
    }
  }
  if (descriptor_named(destination) ||
      (fs::exists(target, failure) && !fs::is_regular_file(target, failure))) {
    throw InputError(kBackupNotAFile().at(destination));
  }
  if (!fs::is_directory(target.parent_path(), failure))
    throw InputError(kBackupFolderMissing().at(destination));
  // SQLite would play the old file's log into the new one.
  if (fs::exists(target.string() + "-wal", failure) || fs::exists(target.string() + "-journal", failure)) {
    throw InputError(kBackupOverOpenDatabase().at(destination));
  }
}

}  // namespace

bool make_private_file(const std::string& path) {
  const int descriptor = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
  return descriptor >= 0 && close(descriptor) == 0;
}

void back_up(Connection& database, const std::string& destination) {
  const fs::path target = real_path(destination);
  check_destination(database, destination, target);
  const fs::path part = target.parent_path() / fmt::format(".cradle-{}.part", random_hex(8));
  const auto fail_by_errno = [] {
    throw SystemError(kBackupSystemFault(std::generic_category().message(errno)));
  };
  try {
    if (!make_private_file(part)) fail_by_errno();
    database.run("VACUUM INTO ?", {part.string()});
    if (!flush_to_disk(part) || std::rename(part.c_str(), target.c_str()) != 0) fail_by_errno();
    flush_to_disk(target.parent_path());
  } catch (const SystemError& error) {
    std::error_code ignored;
    fs::remove(part, ignored);
    if (dynamic_cast<const Overtaken*>(&error) != nullptr) throw;
    throw SystemError(kBackupNotMade().at(destination).then(error.diagnostic()));
  }
}

}  // namespace cradle
