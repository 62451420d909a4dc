#include "db/job_machines.h"

#include <algorithm>

#include "core/error.h"
#include "core/times.h"
#include "core/words.h"
#include "db/tables/machines.h"
#include "db/tables/shop_items.h"

namespace cradle {
namespace {

const Message<> kImportMachinesUnreadable{"import-machines-unreadable", "Its machines cannot be read."};

}  // namespace

std::string id_by_name(const std::string& name) { return "named " + machine_key(name); }

std::string own_machine_id(Connection& database, std::int64_t job, const std::string& stored_id,
                           bool for_sheets) {
  const auto row = database.row(
      "SELECT id FROM machines WHERE id = ? UNION ALL "
      "SELECT machine FROM job_machines WHERE job = ? AND theirs = ? AND is_same >= ?",
      {stored_id, job, stored_id, std::int64_t{!for_sheets}});
  return row ? row->text("id") : "";
}

void link_machine(Connection& database, std::int64_t job, const std::string& stored_id, const std::string& id,
                  bool is_same) {
  database.run("REPLACE INTO job_machines VALUES (?, ?, ?, ?)", {job, stored_id, id, std::int64_t{is_same}});
  count_change(database);
}

void unlink_like_machines(Connection& database, std::int64_t job) {
  database.run("DELETE FROM job_machines WHERE job = ? AND NOT is_same", {job});
  count_change(database);
}

RevisionUses uses_of(Connection& database, std::int64_t job, std::int64_t revision) {
  const Record row =
      database
          .rows(
              "SELECT uses, created_at, machine_name, coalesce(iif(uses = '' AND json_valid(summary), "
              "summary ->> '$.machines.gear.name', NULL), machine_name) AS gear_name, "
              "coalesce((SELECT mark FROM listed_inspections l "
              "WHERE l.job = r.job AND l.number = r.inspection), '') AS mark FROM revisions r "
              "WHERE job = ? AND number = ?",
              {job, revision})
          .at(0);
  RevisionUses uses;
  if (row.text("uses").empty()) {
    uses = {
        .pinion = {.stored_id = id_by_name(row.text("machine_name")), .machine = {row.text("machine_name")}},
        .gear = {.stored_id = id_by_name(row.text("gear_name")), .machine = {row.text("gear_name")}},
        .calculated_at = moment_of(row.text("created_at")),
        .is_version_1 = true};
    if (!row.text("mark").empty()) uses.inspections = {row.text("mark")};
  } else {
    const Json json = Json::parse(row.text("uses"));
    const auto machine = [&](const char* member) {
      return MachineInUse{.stored_id = json[member]["id"].string(),
                          .machine = {json[member]["name"].string()}};
    };
    uses = {machine("pinion"), machine("gear"), json["calculated_at"].string(), json["inspections"].strings(),
            json["job_file"].integer() == 1};
  }
  for (MachineInUse* use : {&uses.pinion, &uses.gear})
    use->id = own_machine_id(database, job, use->stored_id, true);
  return uses;
}

std::string stored_uses(Connection& database, const RevisionUses& uses) {
  const auto machine = [&](const MachineInUse& use) {
    std::string id = use.id.empty() ? use.stored_id : use.id;
    // A calculation that was made before the database existed has no identities.
    if (id.empty() || id == machine_id_for(database, use.machine.name))
      id = enter_machine(database, use.machine);
    return Json::object().set("id", id).set("name", use.machine.name);
  };
  return Json::object()
      .set("pinion", machine(uses.pinion))
      .set("gear", machine(uses.gear))
      .set("calculated_at", uses.calculated_at.empty() ? stored_moment() : uses.calculated_at)
      .set("inspections", uses.inspections)
      .set("job_file", uses.is_version_1 ? 1 : 2)
      .dump(0);
}

void check_stored_uses(const std::string& text) {
  if (text.empty()) return;
  const Json json = Json::parse(text);
  const auto is_line = [](const std::string& word) {
    return !word.empty() && word.find_first_of("\t\n") == std::string::npos;
  };
  std::vector<std::string> words = json["inspections"].strings();
  for (const char* member : {"pinion", "gear"})
    words.insert(words.end(), {json[member]["id"].string(), json[member]["name"].string()});
  if (!std::ranges::all_of(words, is_line) || !is_stored_moment(json["calculated_at"].string()) ||
      json["job_file"].integer() < 1)
    throw InputError(kImportMachinesUnreadable());
}

}  // namespace cradle
