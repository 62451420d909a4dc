#pragma once

#include <string>

#include "db/inspections.h"
#include "db/query.h"
#include "service/call.h"

namespace cradle {

// What the pages and the API both do. Each waits its turn in the queue of calculations.

/// The filters of the call's query, and ?near=12.
JobQuery query_of_call(Call& call);

/// With the stored machine `machine`, else with that of `base`, else with the built-in one.
Calculation calculate_for(Call& call, const std::string& job_bytes, const std::string& source,
                          const std::string& machine, const Revision* base = nullptr);

/// As a new job, or as the revision after `base`.
JobReference save_calculation(Call& call, const Calculation& calculation, const std::string& reason,
                              const Revision* base = nullptr, std::optional<std::int64_t> inspection = {});

/// The API's 201 for a revision just saved.
Response saved_response(Call& call, const JobReference& saved);

/// The sheets of a calculation that is not stored, marked as such.
Report preview_of(const Calculation& calculation);

/// Saves the correction that inspection {number} of job {id} proposed.
JobReference save_correction(Call& call, const std::string& reason);

/// Throws Conflict unless the database is empty, so that a second tap adds nothing.
void add_examples(Call& call);

}  // namespace cradle
