#include "db/shelves/machines.h"

#include <fmt/core.h>

#include "core/error.h"
#include "core/text.h"
#include "core/times.h"
#include "core/words.h"

namespace cradle {

void store_machine(Connection& database, const NamedMachine& machine, const std::string& author,
                   bool replace) {
  const std::string name = one_line(machine.name, "name");
  if (name.empty()) throw InputError("The machine needs a name.", "name");
  database.write([&] {
    if (!replace && find_machine(database, name)) {
      throw Conflict(
          fmt::format("There is already a machine {}. Replace it, or choose another name.", in_quotes(name)),
          "name");
    }
    database.put("REPLACE", "machines",
                 {{{"name_key", folded(name)},
                   {"name", name},
                   {"machine_text", machine.text},
                   {"changed_at", stored_time()},
                   {"author", one_line(author, "author")}}});
  });
}

void remove_machine(Connection& database, const std::string& name) {
  database.write([&] {
    database.run("DELETE FROM machines WHERE name_key = ?", {folded(load_machine(database, name).name)});
  });
}

std::optional<NamedMachine> find_machine(Connection& database, const std::string& name) {
  const auto row = database.row("SELECT * FROM machines WHERE name_key = ?", {folded(trimmed(name))});
  if (!row) return std::nullopt;
  return NamedMachine{row->text("name"), row->text("machine_text")};
}

NamedMachine load_machine(Connection& database, const std::string& name) {
  if (std::optional<NamedMachine> machine = find_machine(database, name)) return std::move(*machine);
  std::vector<std::string> names;
  for (const StoredMachine& stored : all_machines(database)) names.push_back(in_quotes(stored.machine.name));
  throw NotFound(fmt::format("There is no stored machine {}. {}", in_quotes(name),
                             names.empty() ? "None has been stored yet."
                                           : "The stored ones are " + joined(names, ", ") + "."),
                 "machine");
}

void store_standing_error(Connection& database, const Shelved& error) {
  database.write([&] {
    database.put("REPLACE", "standing_errors",
                 {{{"machine_key", machine_key(error.name)},
                   {"error", error.values.dump(0)},
                   {"changed_at", stored_time()},
                   {"author", one_line(error.author, "author")}}});
  });
}

std::optional<Shelved> find_standing_error(Connection& database, const std::string& machine) {
  const auto row =
      database.row("SELECT * FROM standing_errors WHERE machine_key = ?", {machine_key(machine)});
  if (!row) return std::nullopt;
  return Shelved{.name = machine,
                 .values = Json::parse(row->text("error")),
                 .changed_at = row->text("changed_at"),
                 .author = row->text("author")};
}

std::vector<StoredMachine> all_machines(Connection& database) {
  std::vector<StoredMachine> machines;
  for (const Record& row : database.rows("SELECT * FROM machines ORDER BY name_key")) {
    machines.push_back(
        {{row.text("name"), row.text("machine_text")}, row.text("changed_at"), row.text("author")});
  }
  return machines;
}

}  // namespace cradle
