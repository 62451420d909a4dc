#pragma once

#include <array>

#include "db/file/connection.h"
#include "records/shop_records.h"

namespace cradle {

// The catalogue of inspections, across all jobs.

inline constexpr std::array<std::string_view, 2> kInspectedMembers{"pinion", "gear"};
inline constexpr std::array<std::string_view, 4> kInspectedStages{"", "soft", "hard", "lapped"};

/// Adds those of the job's inspections that it lacks. Call within the write that recorded them.
void list_inspections(Connection& database, std::int64_t job);
/// Lists all of the job's again, or `only` one that has been amended.
void list_inspections_anew(Connection& database, std::int64_t job, std::optional<std::int64_t> only = {});
bool inspections_listed_truly(Connection& database, std::int64_t job);

/// `where` is SQL on the catalogue, as `l`.
std::vector<InspectionRecord> listed_inspections(Connection& database, const std::string& where,
                                                 const std::vector<Value>& values);

FoundInspections find_inspections(Connection& database, const InspectionQuery& query);

std::vector<InspectedMachine> inspected_machines(Connection& database);

/// Those of this machine that are not said to be hard or lapped, and that count, from this stored moment on,
/// in the order in which they were cut.
std::vector<MachineEvidence> evidence_for(Connection& database, const std::string& machine_id,
                                          const std::string& from);
void keep_evidence(Connection& database, const std::vector<MachineEvidence>& worked_out);

}  // namespace cradle
