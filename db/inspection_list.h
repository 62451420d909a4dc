#pragma once

#include <array>

#include "db/file/connection.h"
#include "records/queries.h"

namespace cradle {

// The catalogue of inspections, across all jobs.

inline constexpr std::array<std::string_view, 2> kInspectedMembers{"pinion", "gear"};
inline constexpr std::array<std::string_view, 4> kInspectedStages{"", "soft", "hard", "lapped"};

/// The part's warning, from the `history` column of an inspection or an amendment. An older row has it only
/// as plain text. Throws InputError if it is damaged.
Diagnostic warning_in_history(const std::string& history);

/// Adds any of the job's inspections that the catalogue lacks. Call it within the write that recorded them.
void list_inspections(Connection& database, std::int64_t job);
/// Lists all of the job's inspections again, or `only` the one that has been amended.
void list_inspections_anew(Connection& database, std::int64_t job, std::optional<std::int64_t> only = {});
bool inspections_listed_truly(Connection& database, std::int64_t job);

/// `where` is an SQL condition, in which the catalogue is `l` and the inspection's own row is `i`.
std::vector<InspectionRecord> listed_inspections(Connection& database, const std::string& where,
                                                 const std::vector<Value>& values);

FoundInspections find_inspections(Connection& database, const InspectionQuery& query);

std::vector<InspectedMachine> inspected_machines(Connection& database);

/// The inspections of parts that this machine cut from this stored moment on, in the order of cutting. It
/// leaves out hard and lapped parts, and inspections that do not count.
std::vector<MachineEvidence> evidence_for(Connection& database, const std::string& machine_id,
                                          const std::string& from);
void keep_evidence(Connection& database, const std::vector<MachineEvidence>& worked_out);

}  // namespace cradle
