#pragma once

#include <map>
#include <string>

#include "db/file/connection.h"

namespace cradle {

/// The shop's name and preferences, by item. One that was never given is missing.
using ShopItems = std::map<std::string, std::string>;

ShopItems shop_items(Connection& database);
/// All or none. Other items stay.
void store_shop_items(Connection& database, const ShopItems& items);

}  // namespace cradle
