#pragma once

#include <string>
#include <vector>

#include "records/job_records.h"
#include "shop/shop.h"

namespace cradle {

// Neither of these two changes the file in any way, or makes one where a name was mistyped.
Soundness check_database(Shop& shop);
void back_up(Shop& shop, const std::string& destination);

/// Whether this user may only read the database.
bool is_read_only(Shop& shop);

/// What is wrong with the rights to the file: it cannot be written, or anyone can read its password hashes.
std::vector<std::string> warnings_about_rights(Shop& shop);

}  // namespace cradle
