#pragma once

#include <optional>
#include <string>
#include <vector>

#include "db/file/connection.h"
#include "records/machines.h"

// The shop's machines. Names are matched without case and accents, and "116" is also "Gleason No. 116".

namespace cradle {

/// The machine of this name that has not been removed, whether it is stored or has only been used.
std::optional<StoredMachine> find_machine(Connection& database, const std::string& name);
/// Finds only a stored machine. Throws NotFound, which lists the stored names.
StoredMachine load_machine(Connection& database, const std::string& name);
/// Finds a machine by its identity, even if it has been removed.
std::optional<StoredMachine> machine_with_id(Connection& database, const std::string& id);
/// The stored machines that have not been removed.
std::vector<StoredMachine> all_machines(Connection& database);
/// The identities of all machines that have this name, or had it when they were removed.
std::vector<std::string> machine_ids_named(Connection& database, const std::string& name);

/// The identity that the machine of this name has, or will be given when it is first stored or used.
std::string machine_id_for(Connection& database, const std::string& name);
/// Makes sure that the machine has its row, and returns its identity. One that is not stored keeps this
/// description as its latest.
std::string enter_machine(Connection& database, const NamedMachine& machine);

/// A machine that has only been used keeps its identity when it is stored. Revisions keep their own copy, so
/// this changes no sheet. Throws Conflict if the name is taken and `replace` is false.
void store_machine(Connection& database, const NamedMachine& machine, const std::string& author,
                   bool replace);
/// Throws Conflict if the new name is another machine's.
void rename_machine(Connection& database, const std::string& name, const std::string& new_name,
                    const std::string& author);
/// The machine's identity and its records stay, and its name becomes free for another.
void remove_machine(Connection& database, const std::string& name);

/// The machine's periods, oldest first. There is always at least one. For a machine that has no row yet, it
/// is worked out from `name`.
std::vector<MachinePeriod> periods_of(Connection& database, const std::string& id,
                                      const std::string& name = "");
/// The new period has no standing error.
void start_period(Connection& database, const std::string& id, const MachinePeriod& period);
/// Stores the standing error of the machine's present period. Null takes it out of force. The error rests on
/// the inspections that were on record at the stored time `saved_at`.
void store_standing_error(Connection& database, const std::string& id, const Json& error,
                          const std::string& saved_at);

}  // namespace cradle
