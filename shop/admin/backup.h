#pragma once

// Checks the database, copies it, and looks at who may read and write it.

#include <string>
#include <vector>

#include "records/admin.h"
#include "shop/shop.h"

namespace cradle {

// Checking and backing up never change the database, and never make one where its name was mistyped.
Soundness check_database(Shop& shop);
void back_up(Shop& shop, const std::string& destination);

/// Whether this user may only read the database.
bool is_read_only(Shop& shop);

/// Warns if the file cannot be written, or if anyone can read its password hashes.
Diagnostics warnings_about_rights(Shop& shop);

}  // namespace cradle
