#pragma once

// Finds the shop's machines by name, and reads their stored descriptions.

#include <string>
#include <string_view>
#include <vector>

#include "machines/machine.h"
#include "records/revisions.h"
#include "shop/shop.h"

namespace cradle {

/// The built-in No. 116, written out, so that a later change to its defaults cannot reach a revision.
NamedMachine built_in_machine();

/// Checks a machine file's bytes, and names the machine. `source` names the file in messages. If `name` is
/// empty, the name in the file is used.
NamedMachine machine_from_file(std::string_view bytes, const std::string& source,
                               const std::string& name = "");

Machine machine_of(const NamedMachine& named);
/// Reads both of a revision's machines from its stored text, which is named for the pinion's machine.
Machines machines_of(const NamedMachine& named);
/// A calculation's machines, each with this shop's identity for it, or else the identity that it was stored
/// with.
Machines machines_of(const Calculation& calculation);

/// The machine with the identity that its name has in this shop. With no database it has none.
Machine identified(Shop& shop, const NamedMachine& named);

/// A stored machine, or else a built-in one. Throws NotFound, with the names that there are.
NamedMachine load_machine(Shop& shop, const std::string& name);
/// Like `load_machine`, but also finds a machine file that a stored job has used, and returns nothing for an
/// unknown name.
std::optional<NamedMachine> known_machine(Shop& shop, const std::string& name);
/// Like `load_machine`, but returns nothing for a name that is left empty.
std::optional<NamedMachine> chosen_machine(Shop& shop, const std::string& name);

std::vector<StoredMachine> all_machines(Shop& shop);

inline const MachineInUse& machine_in_use(const Revision& revision, Member member) {
  return member == Member::gear ? revision.uses.gear : revision.uses.pinion;
}

}  // namespace cradle
