#include "db/tables/machines.h"

#include <fmt/format.h>

#include "core/digest.h"
#include "core/error.h"
#include "core/text.h"
#include "core/times.h"
#include "core/words.h"
#include "db/tables/shop_items.h"

namespace cradle {
namespace {

const Message<> kStoredMachineNameEmpty{"stored-machine-name-empty", "The machine needs a name."};
const Message<Text> kStoredMachineUnknown{"stored-machine-unknown", "There is no stored machine {}."};
const Message<> kNoMachineStored{"no-machine-stored", "None has been stored yet."};
const Message<Text> kStoredMachinesListed{"stored-machines-listed", "The stored ones are {}."};
const Message<Text> kStoredMachineExists{"stored-machine-exists", "There is already a machine {}.",
                                         "Replace it, or choose another name."};
const Message<Text> kNewMachineNameTaken{"new-machine-name-taken", "There is already a machine {}.",
                                         "Choose another name."};
const Message<Text> kNewMachineNameInUse{"new-machine-name-in-use", "Stored jobs use another machine as {}.",
                                         "Choose another name."};

StoredMachine machine_from(const Record& row) {
  return {.machine = {row.text("name"), row.text("machine_text")},
          .changed_at = row.text("changed_at"),
          .author = row.text("author"),
          .id = row.text("id"),
          .is_stored = row.whole("is_stored") != 0,
          .is_removed = !row.text("removed_at").empty()};
}

std::string checked_machine_name(const std::string& typed) {
  std::string name = one_line(typed, "name");
  if (name.empty()) throw InputError(kStoredMachineNameEmpty(), "name");
  return name;
}

/// The last moment at which another machine had this name. A job file that only names its machine may mean
/// that one.
std::string name_last_freed(Connection& database, const std::string& name) {
  std::string last;
  for (const Record& row : database.rows("SELECT changed_at, removed_at FROM machines WHERE id IN (SELECT "
                                         "machine FROM machine_versions WHERE model_key = ?)",
                                         {machine_key(name)}))
    last = std::max({last, moment_of(row.text("changed_at")), row.text("removed_at")});
  return last;
}

void update_machine(Connection& database, const std::string& id, const NamedMachine& machine,
                    const std::string& author) {
  database.run(
      "UPDATE machines SET name = ?, name_key = ?, model_key = ?, machine_text = ?, "
      "is_stored = 1, changed_at = ?, author = ? WHERE id = ?",
      {machine.name, folded(machine.name), machine_key(machine.name), machine.text, stored_time(),
       one_line(author, "author"), id});
  database.run(
      "INSERT INTO machine_versions SELECT id, "
      "(SELECT count(*) + 1 FROM machine_versions "
      "WHERE machine = id), name, model_key, machine_text, changed_at, author FROM machines "
      "WHERE id = ?",
      {id});
  count_change(database);
}

}  // namespace

std::optional<StoredMachine> find_machine(Connection& database, const std::string& name) {
  const auto row = database.row(
      "SELECT * FROM machines WHERE removed_at = '' AND model_key = ? ORDER BY is_stored DESC, name_key = ? "
      "DESC, name_key",
      {machine_key(name), folded(trimmed(name))});
  return row ? std::optional(machine_from(*row)) : std::nullopt;
}

StoredMachine load_machine(Connection& database, const std::string& name) {
  if (std::optional<StoredMachine> found = find_machine(database, name); found && found->is_stored)
    return std::move(*found);
  std::vector<std::string> names;
  for (const StoredMachine& stored : all_machines(database)) names.push_back(in_quotes(stored.machine.name));
  throw NotFound(kStoredMachineUnknown(in_quotes(name))
                     .then(names.empty() ? kNoMachineStored() : kStoredMachinesListed(joined(names, ", "))),
                 "machine");
}

std::optional<StoredMachine> machine_with_id(Connection& database, const std::string& id) {
  const auto row = database.row("SELECT * FROM machines WHERE id = ?", {id});
  return row ? std::optional(machine_from(*row)) : std::nullopt;
}

std::vector<StoredMachine> all_machines(Connection& database) {
  std::vector<StoredMachine> machines;
  for (const Record& row :
       database.rows("SELECT * FROM machines WHERE is_stored AND removed_at = '' ORDER BY name_key"))
    machines.push_back(machine_from(row));
  return machines;
}

std::vector<std::string> machine_ids_named(Connection& database, const std::string& name) {
  std::vector<std::string> ids;
  for (const Record& row : database.rows("SELECT id FROM machines WHERE model_key = ?", {machine_key(name)}))
    ids.push_back(row.text("id"));
  return ids;
}

std::string machine_id_for(Connection& database, const std::string& name) {
  if (const std::optional<StoredMachine> found = find_machine(database, name)) return found->id;
  // The identity is a hash and not random, so that a sheet can be calculated without writing to the database.
  const std::string shop = shop_items(database)["id"];
  for (int count = 0;; ++count) {
    std::string id =
        Sha256().add(fmt::format("{} {} {}", shop, count, machine_key(name))).hex().substr(0, 16);
    if (!machine_with_id(database, id)) return id;
  }
}

std::string enter_machine(Connection& database, const NamedMachine& machine) {
  std::string id;
  database.write([&] {
    id = machine_id_for(database, machine.name);
    if (machine_with_id(database, id)) {
      if (!machine.text.empty())
        database.run("UPDATE machines SET machine_text = ? WHERE id = ? AND NOT is_stored",
                     {machine.text, id});
      return;
    }
    const std::string since = name_last_freed(database, machine.name);
    database.run(
        "INSERT INTO machines VALUES (?, ?, ?, ?, ?, 0, ?, '', '')",
        {id, machine.name, folded(machine.name), machine_key(machine.name), machine.text, stored_time()});
    database.run("INSERT INTO machine_periods VALUES (?, 1, ?, '', '', '', '', '')", {id, since});
  });
  return id;
}

void store_machine(Connection& database, const NamedMachine& machine, const std::string& author,
                   bool replace) {
  const NamedMachine named{checked_machine_name(machine.name), machine.text};
  database.write([&] {
    if (const auto old = find_machine(database, named.name); old && old->is_stored && !replace) {
      throw Conflict(kStoredMachineExists(in_quotes(old->machine.name)), "name");
    }
    update_machine(database, enter_machine(database, named), named, author);
  });
}

void rename_machine(Connection& database, const std::string& name, const std::string& new_name,
                    const std::string& author) {
  const std::string label = checked_machine_name(new_name);
  database.write([&] {
    const StoredMachine stored = load_machine(database, name);
    if (const auto other = find_machine(database, label); other && other->id != stored.id) {
      throw Conflict(
          (other->is_stored ? kNewMachineNameTaken : kNewMachineNameInUse)(in_quotes(other->machine.name)),
          "name");
    }
    update_machine(database, stored.id, {label, stored.machine.text}, author);
  });
}

void remove_machine(Connection& database, const std::string& name) {
  database.write([&] {
    database.run("UPDATE machines SET removed_at = ? WHERE id = ?",
                 {stored_moment(), load_machine(database, name).id});
    count_change(database);
  });
}

std::vector<MachinePeriod> periods_of(Connection& database, const std::string& id, const std::string& name) {
  std::vector<MachinePeriod> periods;
  for (const Record& row :
       database.rows("SELECT * FROM machine_periods WHERE machine = ? ORDER BY number", {id})) {
    periods.push_back({.number = row.whole("number"),
                       .since = row.text("since"),
                       .recorded_at = row.text("recorded_at"),
                       .reason = row.text("reason"),
                       .author = row.text("author"),
                       .error = row.text("error").empty() ? Json() : Json::parse(row.text("error")),
                       .error_saved_at = row.text("error_saved_at")});
  }
  if (periods.empty()) periods.push_back({.since = name_last_freed(database, name)});
  return periods;
}

void start_period(Connection& database, const std::string& id, const MachinePeriod& period) {
  database.write([&] {
    const MachinePeriod last = periods_of(database, id).back();
    database.run(
        "INSERT INTO machine_periods VALUES (?, ?, ?, ?, ?, ?, '', '')",
        {id, last.number + 1, std::max(period.since, last.since), period.recorded_at,
         one_line(period.reason, "reason", kMostReasonCharacters), one_line(period.author, "author")});
    count_change(database);
  });
}

void store_standing_error(Connection& database, const std::string& id, const Json& error,
                          const std::string& saved_at) {
  database.write([&] {
    database.run(
        "UPDATE machine_periods SET error = ?, error_saved_at = ? WHERE machine = ? AND number = ?",
        {error.is_null() ? "" : error.dump(0), saved_at, id, periods_of(database, id).back().number});
    count_change(database);
  });
}

}  // namespace cradle
