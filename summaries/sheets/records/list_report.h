#pragma once

#include "records/job_records.h"
#include "summaries/render/report.h"

namespace cradle {

Json listing_json(const Listing& job);

/// "draft", or "draft (2 released)" where an earlier revision is in force.
std::string status_in_words(const Listing& job);

/// "passed", "failed" where both members did, "pinion failed", "gear failed", or empty.
std::string last_verdict(const Listing& job);

/// Empty for null.
std::string csv_cell(const Json& value);

/// A page of jobs: a table, JSON or CSV.
Report list_report(const JobQuery& query, const FoundJobs& found);

}  // namespace cradle
