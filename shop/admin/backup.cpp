#include "shop/admin/backup.h"

#include <filesystem>

#include "core/files.h"
#include "db/check.h"
#include "db/file/backup.h"
#include "db/schema/database.h"
#include "shop/admin/accounts.h"

namespace cradle {
namespace {

const Message<Text, Text> kDatabaseReadOnlyForUser{
    "database-read-only-for-user",
    "{} is read-only for the user {}, so nothing can be saved and nobody can log in.",
    "Give that user the file and the right to write to it and in its folder."};
const Message<Text> kPasswordHashesExposed{"password-hashes-exposed",
                                           "Every user of this computer can read the password hashes in {}.",
                                           "Close it with: chmod o-rwx {0}*"};

bool open_to_all(std::filesystem::path file) {
  using std::filesystem::perms;
  std::error_code unknown;
  for (perms needed = perms::others_read; file.has_relative_path(); needed = perms::others_exec) {
    if ((std::filesystem::status(file, unknown).permissions() & needed) == perms::none) return false;
    file = file.parent_path();
  }
  return true;
}

}  // namespace

Soundness check_database(Shop& shop) {
  Soundness soundness;
  until_undisturbed([&] {
    Database database(shop.path(), schema_migrations(), Database::Purpose::check);
    soundness = check_database(database);
  });
  return soundness;
}

void back_up(Shop& shop, const std::string& destination) {
  until_undisturbed([&] {
    Database database(shop.path(), schema_migrations(), Database::Purpose::copy);
    back_up(database, destination);
  });
}

bool is_read_only(Shop& shop) {
  return shop.use([&](Connection& database) { return database.read_only(); });
}

Diagnostics warnings_about_rights(Shop& shop) {
  Diagnostics warnings;
  const std::filesystem::path file = real_path(shop.path());
  if (is_read_only(shop)) {
    warnings.push_back(kDatabaseReadOnlyForUser(file.string(), local_user()));
  }
  if (open_to_all(file) && has_accounts(shop)) {
    warnings.push_back(kPasswordHashesExposed(file.string()));
  }
  return warnings;
}

}  // namespace cradle
