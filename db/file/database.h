#pragma once

#include <string>
#include <vector>

#include "db/file/connection.h"

namespace cradle {

/// CRADLE_DB, else cradle/cradle.db in the user's XDG data folder.
std::string default_database_path();

/// The scripts that lead from an empty file to the present schema. Script n makes version n + 1.
const std::vector<std::string>& schema_migrations();

/// The job database, made on first use. An older file is first copied to FILE.version-N and then brought
/// up to date in one transaction. A newer or foreign file is refused untouched.
class Database : public Connection {
 public:
  explicit Database(const std::string& path,
                    const std::vector<std::string>& migrations = schema_migrations());

 private:
  std::size_t schema_version(std::size_t newest);
  void migrate(const std::vector<std::string>& migrations);
};

/// Copies the database as it was at one moment, while others may write. The copy appears whole or not at all.
void back_up(Connection& database, const std::string& destination);

}  // namespace cradle
