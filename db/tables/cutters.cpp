#include "db/tables/cutters.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "core/times.h"
#include "core/words.h"
#include "db/tables/shop_items.h"

namespace cradle {
namespace {

const Message<Text> kCribNameTaken{"crib-name-taken",
                                   "The crib has another cutter named {}. Nothing was stored.",
                                   "Replace it, or choose another name."};
const Message<Text> kCribCutterUnknown{"crib-cutter-unknown", "The crib has no cutter {}."};

void note_changed_cutter(Connection& database, const std::string& name) {
  database.run("INSERT OR IGNORE INTO changed_cutters VALUES (?)", {folded(trimmed(name))});
}

}  // namespace

std::int64_t store_cutters(Connection& database, const std::vector<StoredCutter>& cutters, bool replace) {
  std::int64_t changed = 0;
  database.write([&] {
    for (const StoredCutter& cutter : cutters) {
      const std::string values = cutter.values.dump(0);
      const auto old = database.row("SELECT cutter FROM cutters WHERE name_key = ?", {folded(cutter.name)});
      if (old && old->text("cutter") == values) continue;
      if (old && !replace) {
        throw Conflict(kCribNameTaken(in_quotes(cutter.name)));
      }
      database.put("REPLACE", "cutters",
                   {{{"name_key", folded(cutter.name)},
                     {"name", cutter.name},
                     {"cutter", values},
                     {"changed_at", stored_time()},
                     {"author", one_line(cutter.author, "author")}}});
      if (old) note_changed_cutter(database, cutter.name);
      count_change(database);
      ++changed;
    }
  });
  return changed;
}

void remove_cutter(Connection& database, const std::string& name) {
  database.write([&] {
    if (database.run("DELETE FROM cutters WHERE name_key = ?", {folded(trimmed(name))}) == 0)
      throw NotFound(kCribCutterUnknown(in_quotes(name)), "name");
    note_changed_cutter(database, name);
    count_change(database);
  });
}

std::vector<StoredCutter> all_cutters(Connection& database) {
  std::vector<StoredCutter> cutters;
  for (const Record& row : database.rows("SELECT * FROM cutters ORDER BY name_key"))
    cutters.push_back({.name = row.text("name"),
                       .values = Json::parse(row.text("cutter")),
                       .changed_at = row.text("changed_at"),
                       .author = row.text("author")});
  return cutters;
}

std::vector<BladeInUse> blades_in_use(Connection& database) {
  std::vector<BladeInUse> blades;
  for (const Record& row : database.rows("SELECT c.*, l.name, l.hand FROM listed_cutters c JOIN listings l "
                                         "ON l.id = c.job WHERE NOT l.archived ORDER BY c.job, c.cut")) {
    blades.push_back({{.cut = row.text("cut"),
                       .point_diameter = mm(row.number("point_diameter")),
                       .blade_angle = degrees(row.number("blade_angle")),
                       .cutter = row.text("cutter_key")},
                      row.whole("job"),
                      row.text("name"),
                      row.text("hand")});
  }
  for (const Record& row :
       database.rows("SELECT r.job, r.facts FROM listings l JOIN revisions r ON r.job = l.id "
                     "AND r.number = l.released_revision "
                     "WHERE NOT l.archived AND l.released_revision < l.revision ORDER BY l.id")) {
    JobFacts facts = facts_from(Json::parse(row.text("facts")));
    std::ranges::sort(facts.blades, {}, &JobFacts::Blade::cut);
    for (JobFacts::Blade& blade : facts.blades) {
      blade.cutter = folded(blade.cutter);
      blades.push_back({blade, row.whole("job"), facts.name, facts.pinion_hand});
    }
  }
  return blades;
}

std::optional<Json> changed_cutter(Connection& database, const std::string& name) {
  const auto row = database.row(
      "SELECT coalesce(cutter, '') AS cutter FROM changed_cutters LEFT JOIN cutters USING (name_key) WHERE "
      "name_key = ?",
      {folded(name)});
  if (!row) return std::nullopt;
  return row->text("cutter").empty() ? Json() : Json::parse(row->text("cutter"));
}

}  // namespace cradle
