#pragma once

#include <string>

#include "jobs/job.h"
#include "summaries/render/report.h"

namespace cradle {

/// A report with no pages yet, headed by the job's identity.
Report report_on(const Job& job);

/// With its first letter in capitals: "Pinion".
std::string capitalised(std::string_view word);

}  // namespace cradle
