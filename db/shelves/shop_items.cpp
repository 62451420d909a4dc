#include "db/shelves/shop_items.h"

namespace cradle {

ShopItems shop_items(Connection& database) {
  ShopItems items;
  for (const Record& row : database.rows("SELECT item, value FROM shop"))
    items[row.text("item")] = row.text("value");
  return items;
}

void store_shop_items(Connection& database, const ShopItems& items) {
  database.write([&] {
    for (const auto& [item, value] : items) database.run("REPLACE INTO shop VALUES (?, ?)", {item, value});
  });
}

}  // namespace cradle
