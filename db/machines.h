#pragma once

#include <optional>
#include <string>
#include <vector>

#include "db/file/connection.h"
#include "summaries/render/report.h"

namespace cradle {

/// A machine file's text, and the name that the shop knows the machine by.
struct NamedMachine {
  std::string name;
  std::string text;
};

struct StoredMachine {
  NamedMachine machine;
  std::string changed_at;
  std::string author;
};

/// Names are matched without case and accents. Revisions keep their own copy, so replacing or removing a
/// machine changes no sheet. Throws Conflict if the name is taken and `replace` is false.
void store_machine(Connection& database, const NamedMachine& machine, const std::string& author,
                   bool replace);
void remove_machine(Connection& database, const std::string& name);

std::optional<NamedMachine> find_machine(Connection& database, const std::string& name);
/// Throws NotFound, with the names that there are.
NamedMachine load_machine(Connection& database, const std::string& name);
std::vector<StoredMachine> all_machines(Connection& database);

Report machines_report(const std::vector<StoredMachine>& machines);

}  // namespace cradle
