#pragma once

#include <string>
#include <vector>

#include "db/file/connection.h"
#include "db/schema/migration.h"

namespace cradle {

/// The job database. A newer or foreign file is refused untouched.
class Database : public Connection {
 public:
  enum class Purpose {
    /// The file is made on first use, for this user alone. An older one is first copied to FILE.version-N
    /// and then brought up to date in one transaction; if it cannot be written, a private copy is.
    work,
    /// The file must be there, and is not changed. An older one is brought up to date in a private copy.
    check,
    /// The file must be there, and is neither changed nor brought up to date.
    copy
  };

  explicit Database(const std::string& path, const std::vector<Migration>& migrations = schema_migrations(),
                    Purpose purpose = Purpose::work);

 private:
  std::size_t schema_version(std::size_t newest);
  void migrate(const std::vector<Migration>& migrations, bool copy_first);
};

}  // namespace cradle
