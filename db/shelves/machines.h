#pragma once

#include <optional>
#include <string>
#include <vector>

#include "db/file/connection.h"
#include "db/shop_records.h"

namespace cradle {

/// Names are matched without case and accents. Revisions keep their own copy, so replacing or removing a
/// machine changes no sheet. Throws Conflict if the name is taken and `replace` is false.
void store_machine(Connection& database, const NamedMachine& machine, const std::string& author,
                   bool replace);
void remove_machine(Connection& database, const std::string& name);

std::optional<NamedMachine> find_machine(Connection& database, const std::string& name);
/// Throws NotFound, with the names that there are.
NamedMachine load_machine(Connection& database, const std::string& name);
std::vector<StoredMachine> all_machines(Connection& database);

/// It goes by the machine's name, and so is also that of a built-in machine or a file of that name.
void store_standing_error(Connection& database, const Shelved& error);
std::optional<Shelved> find_standing_error(Connection& database, const std::string& machine);

}  // namespace cradle
