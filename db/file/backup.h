#pragma once

// Makes copies of the database that are safe to keep.

#include <string>

#include "db/file/connection.h"

namespace cradle {

/// Copies the database as it was at one moment, while others may write. The copy appears whole or not at
/// all. It holds password hashes, so only this user may read it.
void back_up(Connection& database, const std::string& destination);

/// Makes an empty file that only this user may read, unless the name is taken. Says whether it did.
bool make_private_file(const std::string& path);

}  // namespace cradle
