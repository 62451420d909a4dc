#include "shop/stored/machines.h"

#include "core/error.h"
#include "core/text.h"
#include "db/tables/machines.h"
#include "jobs/files/machine_file.h"

namespace cradle {
namespace {

const Message<Text> kShopMachineUnknown{"shop-machine-unknown",
                                        "There is no machine {}, and no machine has been stored yet."};
const Message<> kBuiltInMachinesListed{"built-in-machines-listed",
                                       "The built-in machines are 116, 16 and basic."};

}  // namespace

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

NamedMachine load_machine(Shop& shop, const std::string& name) {
  const Machine* built_in = built_in_machine_named(name);

  try {
    if (shop.has_database())
      return shop.use([&](Connection& database) { return load_machine(database, name).machine; });
  } catch (const NotFound& error) {
    if (built_in == nullptr) throw NotFound(error.diagnostic().about("").then(kBuiltInMachinesListed()));
  }
  if (built_in == nullptr)
    throw NotFound(kShopMachineUnknown(in_quotes(name)).then(kBuiltInMachinesListed()));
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

}  // namespace cradle
