#pragma once

#include "db/file/connection.h"
#include "records/admin.h"

namespace cradle {

/// Reads the whole file and changes nothing: SQLite's pages, indexes and references, the digest and numbering
/// of every entry, the catalogue against the histories, and the search index against the catalogue.
Soundness check_database(Connection& database);

}  // namespace cradle
