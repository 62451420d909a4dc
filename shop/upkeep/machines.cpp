#include "shop/upkeep/machines.h"

#include <fmt/core.h>

#include <tuple>

#include "core/error.h"
#include "core/text.h"
#include "core/times.h"
#include "db/shelves/machines.h"
#include "jobs/files/machine_file.h"

namespace cradle {

NamedMachine built_in_machine() {
  static const NamedMachine machine{gleason_116().name, machine_text(gleason_116())};
  return machine;
}

NamedMachine machine_from_file(std::string_view bytes, const std::string& source, const std::string& name) {
  const Machine machine = read_machine(bytes, source);
  return {trimmed(name).empty() ? machine.name : name, decode_text(bytes)};
}

Machine machine_of(const NamedMachine& named) { return machines_of(named).pinion; }

Machines machines_of(const NamedMachine& named) {
  Machines machines = read_machines(named.text, "machine " + in_quotes(named.name));
  if (machines.gear == machines.pinion) machines.gear.name = named.name;
  machines.pinion.name = named.name;
  return machines;
}

Machines machines_of(const Calculation& calculation) {
  Machines machines = machines_of(calculation.machine);
  const RevisionUses& uses = calculation.uses;
  machines.pinion.id = uses.pinion.id.empty() ? uses.pinion.stored_id : uses.pinion.id;
  machines.gear.id = uses.gear.id.empty() ? uses.gear.stored_id : uses.gear.id;
  return machines;
}

Machine identified(Shop& shop, const NamedMachine& named) {
  Machine machine = machine_of(named);
  if (shop.has_database())
    machine.id = shop.use([&](Connection& database) { return machine_id_for(database, named.name); });
  return machine;
}

std::vector<std::string> store_machine(Shop& shop, const NamedMachine& machine, const std::string& author,
                                       bool replace) {
  const Machine described = machine_of(machine);
  return shop.use([&](Connection& database) {
    std::vector<std::string> notes;
    database.write([&] {
      const std::optional<StoredMachine> old = find_machine(database, machine.name);
      store_machine(database, machine, author, replace);
      if (!old) return;
      if (!old->machine.text.empty() && is_other_mechanism(machine_of(old->machine), described)) {
        const std::string now = stored_moment();
        start_period(
            database, old->id,
            {.since = now, .recorded_at = now, .reason = "was given another mechanism", .author = author});
        notes.push_back(
            fmt::format("Its dials no longer mean what they did, so the stored sheets for {} are out of "
                        "date, and what its parts "
                        "showed no longer counts.",
                        machine.name));
      } else if (!old->is_stored) {
        notes.push_back(
            fmt::format("Stored jobs already use a machine named {}, and this is taken to be that one. If it "
                        "is another, record it "
                        "as repaired, so that it inherits no correction.",
                        old->machine.name));
      }
    });
    return notes;
  });
}

void rename_machine(Shop& shop, const std::string& name, const std::string& new_name,
                    const std::string& author) {
  shop.use([&](Connection& database) { rename_machine(database, name, new_name, author); });
}

void remove_machine(Shop& shop, const std::string& name) {
  shop.use([&](Connection& database) { remove_machine(database, name); });
}

NamedMachine load_machine(Shop& shop, const std::string& name) {
  const Machine* built_in = built_in_machine_named(name);
  const std::string advice = " The built-in machines are 116, 16 and basic.";
  try {
    if (shop.has_database())
      return shop.use([&](Connection& database) { return load_machine(database, name).machine; });
  } catch (const NotFound& error) {
    if (built_in == nullptr) throw NotFound(error.what() + advice);
  }
  if (built_in == nullptr)
    throw NotFound(fmt::format("There is no machine {}, and no machine has been stored yet.{}",
                               in_quotes(name), advice));
  return {built_in->name, machine_text(*built_in)};
}

std::optional<NamedMachine> known_machine(Shop& shop, const std::string& name) {
  try {
    return load_machine(shop, name);
  } catch (const NotFound&) {
    if (!shop.has_database()) return std::nullopt;
    const auto used = shop.use([&](Connection& database) { return find_machine(database, name); });
    return used ? std::optional(used->machine) : std::nullopt;
  }
}

std::optional<NamedMachine> chosen_machine(Shop& shop, const std::string& name) {
  return trimmed(name).empty() ? std::nullopt : std::optional(load_machine(shop, name));
}

std::vector<StoredMachine> all_machines(Shop& shop) {
  return shop.use([&](Connection& database) { return all_machines(database); });
}

Report machines_report(const std::vector<StoredMachine>& machines) {
  Table table{.heading = {"Name", "Changed", "By"}, .style = Table::Style::prose};
  Json list = Json::array();
  for (const StoredMachine& stored : machines) {
    const auto& [machine, changed_at, author] = std::tie(stored.machine, stored.changed_at, stored.author);
    table.rows.push_back({machine.name, shown_time(changed_at), author});
    list.add(Json::object()
                 .set("name", machine.name)
                 .set("changed_at", changed_at)
                 .set("author", author)
                 .set("id", stored.id));
  }
  return {.title = "Machines", .pages = {{"List", {table}}}, .data = Json::object().set("machines", list)};
}

}  // namespace cradle
