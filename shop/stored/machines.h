#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "machines/machine.h"
#include "records/job_records.h"
#include "shop/shop.h"

namespace cradle {

/// The built-in No. 116, written out, so that a later change to its defaults cannot reach a revision.
NamedMachine built_in_machine();

/// A machine file's bytes, checked. `source` names it in messages. Its own name is used if `name` is empty.
NamedMachine machine_from_file(std::string_view bytes, const std::string& source,
                               const std::string& name = "");

Machine machine_of(const NamedMachine& named);
/// A revision's, which is named for the pinion's machine.
Machines machines_of(const NamedMachine& named);
/// The same with their identities: the shop's own, or else those that they were stored with.
Machines machines_of(const Calculation& calculation);

/// The machine with the identity that its name has in this shop. With no database it has none.
Machine identified(Shop& shop, const NamedMachine& named);

/// A stored machine, or else a built-in one. Throws NotFound, with the names that there are.
NamedMachine load_machine(Shop& shop, const std::string& name);
/// The same, or a machine file of that name that a stored job has used. Nothing for a name that is no
/// machine's.
std::optional<NamedMachine> known_machine(Shop& shop, const std::string& name);
/// The same, but nothing for a name that is left empty.
std::optional<NamedMachine> chosen_machine(Shop& shop, const std::string& name);

std::vector<StoredMachine> all_machines(Shop& shop);

inline const MachineInUse& machine_in_use(const Revision& revision, Member member) {
  return member == Member::gear ? revision.uses.gear : revision.uses.pinion;
}

}  // namespace cradle
