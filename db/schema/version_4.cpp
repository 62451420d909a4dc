#include "db/schema/version_4.h"

#include <fmt/format.h>

#include <map>

#include "core/digest.h"
#include "core/error.h"
#include "core/text.h"
#include "core/times.h"
#include "core/words.h"
#include "db/catalogue.h"
#include "db/job_machines.h"
#include "db/tables/machines.h"
#include "db/tables/shop_items.h"

namespace cradle {
namespace {

/// A file that cannot be written is brought up to date anew each time it is opened, and must get the same
/// identity each time. So the identity is a hash of what the file holds. Only an empty file gets a random
/// one.
std::string identity_of_shop(Connection& database) {
  const std::vector<Record> rows = database.rows(
      "SELECT uid AS text FROM jobs UNION ALL SELECT name || changed_at FROM machines_by_name "
      "UNION ALL SELECT machine_key || changed_at FROM standing_errors ORDER BY 1");
  if (rows.empty()) return random_hex(16);
  Sha256 sum;
  sum.add(database.file());
  for (const Record& row : rows) sum.add(row.text("text"));
  return sum.hex().substr(0, 32);
}

void take_over_stored_machines(Connection& database) {
  for (const Record& row : database.rows("SELECT * FROM machines_by_name ORDER BY name_key")) {
    // "116" and "Gleason No. 116" may both have been stored, so the identity cannot follow from the model.
    const std::string id =
        Sha256().add(shop_items(database)["id"] + " stored " + row.text("name_key")).hex().substr(0, 16);
    database.run("INSERT INTO machines VALUES (?, ?, ?, ?, ?, 1, ?, ?, '')",
                 {id, row.text("name"), row.text("name_key"), machine_key(row.text("name")),
                  row.text("machine_text"), row.text("changed_at"), row.text("author")});
    database.run("INSERT INTO machine_periods VALUES (?, 1, '', '', '', '', '', '')", {id});
  }
  database.run(
      "INSERT INTO machine_versions SELECT id, 1, name, model_key, machine_text, changed_at, author FROM "
      "machines");
}

/// Before version 4 a machine was known only by its name. A name that only labels inspections stays a label.
void tie_jobs_to_machines(Connection& database) {
  for (const Record& row : database.rows("SELECT job, machine_name AS name FROM revisions UNION "
                                         "SELECT job, summary ->> '$.machines.gear.name' FROM revisions "
                                         "WHERE json_valid(summary) ORDER BY 1, 2")) {
    const std::string name = row.text("name");
    if (!name.empty())
      link_machine(database, row.whole("job"), id_by_name(name), enter_machine(database, {name}), true);
  }
  for (const Record& row : database.rows(
           "SELECT job, machine_name AS name FROM inspections UNION SELECT job, machine_name FROM set_ups")) {
    if (const auto machine = find_machine(database, row.text("name")))
      link_machine(database, row.whole("job"), id_by_name(row.text("name")), machine->id, true);
  }
}

void take_over_standing_errors(Connection& database) {
  for (const Record& row : database.rows("SELECT * FROM standing_errors ORDER BY machine_key")) {
    const auto named = database.row(
        "SELECT name FROM listed_inspections l JOIN (SELECT job, number, machine_name AS name "
        "FROM inspections) USING (job, number) WHERE machine_key = ?",
        {row.text("machine_key")});
    const std::string id = enter_machine(database, {named ? named->text("name") : row.text("machine_key")});
    const Json old = Json::parse(row.text("error"));
    if (const std::string day = old["step_day"].string(); !day.empty()) {
      // Version 3 did not record when the step was first saved, so every sheet from before the last saving is
      // out of date.
      start_period(database, id,
                   {.since = moment_of(start_of_day(day)),
                    .recorded_at = moment_of(row.text("changed_at")),
                    .reason = "changed, as its parts show",
                    .author = row.text("author")});
    }
    if (old["dials"].keys().empty() && old["formate"].keys().empty()) continue;
    const StoredMachine machine = machine_with_id(database, id).value();
    store_standing_error(database, id,
                         Json::object()
                             .set("dials", old["dials"])
                             .set("formate", old["formate"])
                             .set("described_as", machine.machine.text),
                         row.text("changed_at"));
  }
}

/// Earlier versions did not record which cutters had been reground or removed. So a cutter is taken to have
/// changed if it was stored after a revision named it, or if the crib lacks it. In a shop with no crib, a
/// name is only a label.
void note_changed_cutters(Connection& database) {
  std::map<std::string, std::string> stored_at;
  for (const Record& row : database.rows("SELECT name_key, changed_at FROM cutters"))
    stored_at[row.text("name_key")] = row.text("changed_at");
  if (stored_at.empty()) return;
  for (const Record& row : database.rows("SELECT one.atom AS name, min(created_at) AS named_at "
                                         "FROM revisions, json_tree(iif(json_valid(facts), facts, '{}')) one "
                                         "WHERE one.key = 'cutter' AND one.atom != '' GROUP BY 1")) {
    const std::string key = folded(row.text("name"));
    if (!stored_at.contains(key) || stored_at[key] > row.text("named_at"))
      database.run("INSERT OR IGNORE INTO changed_cutters VALUES (?)", {key});
  }
}

}  // namespace

void derive_version_4(Connection& database) {
  store_shop_items(database, {{"id", identity_of_shop(database)}});
  take_over_stored_machines(database);
  take_over_standing_errors(database);
  tie_jobs_to_machines(database);
  database.script("DROP TABLE machines_by_name; DROP TABLE standing_errors");
  for (const Record& row : database.rows("SELECT id FROM jobs ORDER BY id")) {
    try {
      relist_job_anew(database, row.whole("id"));
    } catch (const InputError&) {
      continue;  // a job whose facts are damaged keeps its listing, for the check to report
    }
  }
  note_changed_cutters(database);
}

}  // namespace cradle
