#include "shop/stored/part_machine.h"

#include "core/words.h"
#include "db/tables/machines.h"
#include "shop/stored/machines.h"

namespace cradle {
namespace {

PartMachine machine_on_record(Shop& shop, const std::string& id, const std::string& name) {
  const auto stored = shop.use([&](Connection& database) { return machine_with_id(database, id); });
  if (!stored) return {.name = name};
  PartMachine machine{.name = stored->machine.name, .id = id, .is_removed = stored->is_removed};
  if (!stored->machine.text.empty()) machine.described = stored->machine;
  return machine;
}

}  // namespace

bool PartMachine::is_that_of(const SetUpRecord& record) const {
  return id == record.machine_id && (!id.empty() || machine_key(name) == machine_key(record.machine));
}

std::string PartMachine::entered(Connection& database) const {
  if (id.empty()) return other_id;
  return machine_with_id(database, id) ? id : enter_machine(database, described.value());
}

PartMachine machine_labelled(Shop& shop, const Revision& revision, Member member, const std::string& name) {
  const std::string label = one_line(name, "machine");
  if (label.empty()) {
    const MachineInUse& use = machine_in_use(revision, member);
    PartMachine own = machine_on_record(shop, use.id, use.machine.name);
    own.other_id = use.stored_id;
    return own;
  }
  const std::optional<NamedMachine> known = known_machine(shop, label);
  if (!known) return {.name = label};
  PartMachine machine{.name = known->name, .id = identified(shop, *known).id};
  if (!known->text.empty()) machine.described = known;
  return machine;
}

PartMachine machine_of_set_up(Shop& shop, const SetUpRecord& record) {
  return machine_on_record(shop, record.machine_id, record.machine);
}

PartMachine machine_of_part(Shop& shop, const InspectedPart& part) {
  return machine_on_record(shop, part.machine_id, part.machine);
}

}  // namespace cradle
