#pragma once

// The list of stored jobs.

#include "records/queries.h"
#include "summaries/render/report.h"

namespace cradle {

Json listing_json(const Listing& job);

/// Gives the job's status, such as "draft", or "draft (2 released)" where an earlier revision is in force.
std::string status_in_words(const Listing& job);

/// Sums up the last inspections as "passed", "pinion failed", "gear failed", or "failed" if both members did.
/// A job with no inspection gives an empty string.
std::string last_verdict(const Listing& job);

/// Prints a JSON value for a CSV cell. Null gives an empty cell.
std::string csv_cell(const Json& value);

/// Lists one page of jobs.
Report list_report(const JobQuery& query, const FoundJobs& found);

}  // namespace cradle
