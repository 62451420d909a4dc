#include "db/schema/migration.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/text.h"
#include "db/schema/version_4.h"

namespace cradle {
namespace {

const Message<Diagnostic> kMigrationUnsafe{"migration-unsafe",
                                           "bringing the database up to date would {}. Nothing was changed.",
                                           "Go on with the Cradle that made it, and report the fault."};
const Message<Text> kMigrationLosesObject{"migration-loses-object", "lose {}"};
const Message<Text> kMigrationLosesRows{"migration-loses-rows", "lose rows of {}"};
const Message<> kMigrationBreaksReferences{"migration-breaks-references", "leave rows that refer to nothing"};

struct Inventory {
  /// Every table, index, trigger and view, with the rows of each ordinary table.
  std::map<std::string, std::int64_t> rows;
  std::int64_t broken_references = 0;
};

std::string sql_name(const std::string& name) { return '"' + replaced(name, "\"", "\"\"") + '"'; }

Inventory inventory_of(Connection& database) {
  Inventory inventory{.broken_references = database.whole("SELECT count(*) FROM pragma_foreign_key_check")};
  for (const Record& entry : database.rows("SELECT name FROM sqlite_schema WHERE name NOT LIKE 'sqlite%'"))
    inventory.rows[entry.text("name")] = 0;
  for (const Record& table :
       database.rows("SELECT name, type FROM pragma_table_list WHERE name NOT LIKE 'sqlite%'")) {
    const std::string name = table.text("name");
    if (table.text("type") == "table")
      inventory.rows[name] = database.whole("SELECT count(*) FROM " + sql_name(name));
  }
  return inventory;
}

void derive_without_triggers(Connection& database, const Migration& step) {
  const std::vector<Record> triggers =
      database.rows("SELECT name, sql FROM sqlite_schema WHERE type = 'trigger'");
  for (const Record& trigger : triggers) database.script("DROP TRIGGER " + sql_name(trigger.text("name")));
  step.derive(database);
  for (const Record& trigger : triggers) database.script(trigger.text("sql"));
}

void require_nothing_lost(Connection& database, const Inventory& before, const Migration& step) {
  const auto refuse = [&](const Diagnostic& fault) {
    throw SystemError(kMigrationUnsafe(fault).at(database.path()));
  };
  const Inventory after = inventory_of(database);
  for (const auto& [name, rows] : before.rows) {
    if (std::ranges::count(step.retires, name) > 0) continue;
    if (!after.rows.contains(name)) refuse(kMigrationLosesObject(name));
    if (after.rows.at(name) < rows) refuse(kMigrationLosesRows(name));
  }
  if (after.broken_references > before.broken_references) refuse(kMigrationBreaksReferences());
  for (const Record& view : database.rows("SELECT name FROM sqlite_schema WHERE type = 'view'"))
    database.script(fmt::format("SELECT * FROM {} LIMIT 0", sql_name(view.text("name"))));
}

}  // namespace

std::string_view migration_file(std::string_view name);

const std::vector<Migration>& schema_migrations() {
  static const std::vector<Migration> migrations = [] {
    std::vector<Migration> steps;
    for (;;) {
      const std::string_view script = migration_file(fmt::format("schema-{}.sql", steps.size() + 1));
      if (script.empty()) break;
      steps.push_back({.script = std::string(script)});
    }
    // This step fills the catalogue in its present form, so a later version that changes the catalogue must
    // take that work over.
    steps.at(3).derive = derive_version_4;
    steps.at(3).retires = {"standing_errors"};
    return steps;
  }();
  return migrations;
}

void take_steps(Connection& database, std::span<const Migration> steps) {
  // Renaming would otherwise refuse a table that a view names, or point the view at the old one.
  database.script("PRAGMA legacy_alter_table = ON");
  for (const Migration& step : steps) {
    const Inventory before = inventory_of(database);
    database.script(step.script);
    if (step.derive) derive_without_triggers(database, step);
    require_nothing_lost(database, before, step);
  }
  database.script("PRAGMA legacy_alter_table = OFF");
}

}  // namespace cradle
