#pragma once

#include <vector>

#include "db/file/connection.h"
#include "records/job_records.h"

namespace cradle {

/// Returns the inspection's number. The same bytes make no second record: it then returns the first one's.
std::int64_t record_inspection(Connection& database, const InspectedPart& part,
                               const InspectionResult& result);

/// Oldest first.
std::vector<InspectionRecord> inspections_of(Connection& database, std::int64_t job);
InspectionRecord load_inspection(Connection& database, std::int64_t job, std::int64_t number);
InspectionResult load_result(Connection& database, std::int64_t job, std::int64_t number);

// These leave out voided inspections.

std::optional<InspectionRecord> inspection_of_scan(Connection& database, std::int64_t job,
                                                   const std::string& member, const std::string& sha256);
/// Oldest first.
std::vector<InspectionRecord> inspections_of_serial(Connection& database, std::int64_t job,
                                                    const std::string& member, const std::string& serial);

// These throw Conflict for an inspection that is void, or of an archived job.

/// Nothing is deleted. Throws InputError if no reason is given.
void void_inspection(Connection& database, std::int64_t job, std::int64_t number, const Authorship& made);
/// Records that the part was cut to `part`'s revision, machine and time, and to these dials by a cut's table.
void name_dials_of_part(Connection& database, std::int64_t number, const InspectedPart& part,
                        const Json& dials);

/// Throws InputError unless an imported record's `history` is empty or can be read.
void check_stored_history(const std::string& text);

}  // namespace cradle
