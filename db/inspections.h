#pragma once

// Records, loads and amends the inspections of a job.

#include <vector>

#include "db/file/connection.h"
#include "records/inspections.h"
#include "records/revisions.h"

namespace cradle {

/// Returns the new inspection's number. If the same bytes are on record already, it records nothing and
/// returns the first inspection's number.
std::int64_t record_inspection(Connection& database, const InspectedPart& part,
                               const InspectionResult& result);

/// Returns the job's inspections, oldest first.
std::vector<InspectionRecord> inspections_of(Connection& database, std::int64_t job);
InspectionRecord load_inspection(Connection& database, std::int64_t job, std::int64_t number);
InspectionResult load_result(Connection& database, std::int64_t job, std::int64_t number);

// The next two functions leave out voided inspections.

std::optional<InspectionRecord> inspection_of_scan(Connection& database, std::int64_t job,
                                                   const std::string& member, const std::string& sha256);
/// Returns the part's inspections, oldest first. `only_scans` leaves out probed points and tables of
/// deviations.
std::vector<InspectionRecord> inspections_of_serial(Connection& database, std::int64_t job,
                                                    const std::string& member, const std::string& serial,
                                                    bool only_scans = false);

// The next two functions throw Conflict if the inspection is void or its job is archived.

/// Marks the inspection as void, and deletes nothing. Throws InputError if no reason is given.
void void_inspection(Connection& database, std::int64_t job, std::int64_t number, const Authorship& made);
/// Records that the part was cut to `part`'s revision, machine and time, and to these dials by a cut's table.
void name_dials_of_part(Connection& database, std::int64_t number, const InspectedPart& part,
                        const Json& dials);

/// Throws InputError unless an imported record's `history` is empty or can be read.
void check_stored_history(const std::string& text);

}  // namespace cradle
