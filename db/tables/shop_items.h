#pragma once

#include <map>
#include <string>

#include "db/file/connection.h"

namespace cradle {

/// The shop's name and preferences, by item. One that was never given is missing.
using ShopItems = std::map<std::string, std::string>;

ShopItems shop_items(Connection& database);
/// Stores all of these items or none. Other items stay as they are.
void store_shop_items(Connection& database, const ShopItems& items);

/// The shop counts the changes of machines, cutters and inspections that may put a stored sheet out of date,
/// so that a cache can tell when to print a sheet again. Call `count_change` within the write that makes the
/// change.
std::string changes_so_far(Connection& database);
void count_change(Connection& database);

}  // namespace cradle
