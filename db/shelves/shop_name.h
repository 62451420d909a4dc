#pragma once

#include "db/file/connection.h"

namespace cradle {

/// Empty until it is given.
std::string shop_name(Connection& database);
void store_shop_name(Connection& database, const std::string& name);

}  // namespace cradle
