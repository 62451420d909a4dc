#include "db/tables/shop_items.h"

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

std::string changes_so_far(Connection& database) {
  const auto row = database.row("SELECT value FROM shop WHERE item = 'changes'");
  return row ? row->text("value") : "";
}

void count_change(Connection& database) {
  database.run("INSERT INTO shop VALUES ('changes', 1) ON CONFLICT DO UPDATE SET value = value + 1");
}

}  // namespace cradle
