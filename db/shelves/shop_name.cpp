#include "db/shelves/shop_name.h"

#include "core/words.h"

namespace cradle {

std::string shop_name(Connection& database) {
  const auto row = database.row("SELECT value FROM shop WHERE item = 'name'");
  return row ? row->text("value") : "";
}

void store_shop_name(Connection& database, const std::string& name) {
  const std::string line = one_line(name, "name");
  if (line.empty()) throw InputError("The shop's name cannot be empty.", "name");
  database.write([&] { database.run("REPLACE INTO shop VALUES ('name', ?)", {line}); });
}

}  // namespace cradle
