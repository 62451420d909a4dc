#pragma once

#include <string>
#include <vector>

#include "db/file/connection.h"

namespace cradle {

struct Soundness {
  std::int64_t jobs = 0;
  std::int64_t revisions = 0;
  std::int64_t inspections = 0;
  /// The first hundred. Empty for a sound file.
  std::vector<std::string> faults;
};

/// Reads the whole file and changes nothing: SQLite's pages, indexes and references, the digest and numbering
/// of every entry, and the catalogue against the ledgers.
Soundness check_database(Connection& database);

}  // namespace cradle
