#include "shop/upkeep/machines.h"

#include <fmt/core.h>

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

void store_machine(Shop& shop, const NamedMachine& machine, const std::string& author, bool replace) {
  shop.use([&](Connection& database) { store_machine(database, machine, author, replace); });
}

void remove_machine(Shop& shop, const std::string& name) {
  shop.use([&](Connection& database) { remove_machine(database, name); });
}

NamedMachine load_machine(Shop& shop, const std::string& name) {
  const Machine* built_in = built_in_machine_named(name);
  const std::string advice = " The built-in machines are 116, 16 and basic.";
  try {
    if (shop.has_database())
      return shop.use([&](Connection& database) { return load_machine(database, name); });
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
    return std::nullopt;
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
  for (const auto& [machine, changed_at, author] : machines) {
    table.rows.push_back({machine.name, shown_time(changed_at), author});
    list.add(Json::object().set("name", machine.name).set("changed_at", changed_at).set("author", author));
  }
  return {.title = "Machines", .pages = {{"List", {table}}}, .data = Json::object().set("machines", list)};
}

}  // namespace cradle
