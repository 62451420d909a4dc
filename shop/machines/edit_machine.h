#pragma once

// Stores, renames and removes the shop's machines, and records their repairs.

#include <string>
#include <vector>

#include "core/diagnostic.h"
#include "records/machines.h"
#include "shop/shop.h"

namespace cradle {

/// Names are matched without case and accents. Revisions keep their own copy, so replacing or removing a
/// machine changes no sheet. Throws Conflict if the name is taken and `replace` is false. A description with
/// another mechanism starts a new period. Returns what the user should know.
Diagnostics store_machine(Shop& shop, const NamedMachine& machine, const std::string& author, bool replace);
/// A renamed machine keeps its identity, and so its parts, its standing error and the jobs' corrections.
void rename_machine(Shop& shop, const std::string& name, const std::string& new_name,
                    const std::string& author);
void remove_machine(Shop& shop, const std::string& name);

/// Starts a new period, from a typed day or else from now. What the machine's earlier parts showed no longer
/// counts, and its stored sheets are out of date.
void record_repair(Shop& shop, const NamedMachine& machine, const std::string& since, const std::string& note,
                   const std::string& author);

}  // namespace cradle
