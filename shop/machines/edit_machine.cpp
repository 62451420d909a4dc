#include "shop/machines/edit_machine.h"

#include <fmt/core.h>

#include "core/error.h"
#include "core/text.h"
#include "core/times.h"
#include "core/words.h"
#include "db/tables/machines.h"
#include "shop/stored/machines.h"

namespace cradle {
namespace {

const Message<Text> kMachineMechanismChanged{
    "machine-mechanism-changed",
    "Its dials no longer mean what they did, so the stored sheets for {} are out of date, and what its parts "
    "showed no longer counts."};
const Message<Text> kMachineTakenForUsedOne{
    "machine-taken-for-used-one",
    "Stored jobs already use a machine named {}, and this is taken to be that one.",
    "If it is another, record it as repaired, so that it inherits no correction."};
const Message<Text> kRepairInFuture{"repair-in-future", "{} has not come yet.",
                                    "Record the repair once it is done."};

}  // namespace

Diagnostics store_machine(Shop& shop, const NamedMachine& machine, const std::string& author, bool replace) {
  const Machine described = machine_of(machine);
  return shop.use([&](Connection& database) {
    Diagnostics notes;
    database.write([&] {
      const std::optional<StoredMachine> old = find_machine(database, machine.name);
      store_machine(database, machine, author, replace);
      if (!old) return;
      if (!old->machine.text.empty() && is_other_mechanism(machine_of(old->machine), described)) {
        const std::string now = stored_moment();
        start_period(
            database, old->id,
            {.since = now, .recorded_at = now, .reason = "was given another mechanism", .author = author});
        notes.push_back(kMachineMechanismChanged(machine.name));
      } else if (!old->is_stored) {
        notes.push_back(kMachineTakenForUsedOne(old->machine.name));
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

void record_repair(Shop& shop, const NamedMachine& machine, const std::string& since, const std::string& note,
                   const std::string& author) {
  const std::string now = stored_moment();
  const std::string from = trimmed(since).empty() ? now : moment_of(start_of_day(since));
  if (from > now) throw InputError(kRepairInFuture(in_quotes(since)), "since");
  const std::string remark = one_line(note, "reason");
  shop.use([&](Connection& database) {
    database.write([&] {
      start_period(database, enter_machine(database, machine),
                   {.since = from,
                    .recorded_at = now,
                    .reason = remark.empty() ? "was repaired" : fmt::format("was repaired ({})", remark),
                    .author = author});
    });
  });
}

}  // namespace cradle
