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

/// Counts the changes of machines, cutters and inspections that may put a stored sheet out of date, so that
/// whatever keeps a printed sheet can tell when to make it again. Call the second within the write.
std::string changes_so_far(Connection& database);
void count_change(Connection& database);

}  // namespace cradle
