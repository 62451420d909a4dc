#pragma once

#include "jobs/job.h"
#include "summaries/render/report.h"

namespace cradle {

/// The page that a setter takes to the machine for one member: a column for each set-up.
Page setting_page(const Job& job, const Summary& summary, Member member);

/// "Concave", "Convex", "Roughing" or, for the gear, "Both flanks".
std::string column_name(const SetupSheet& sheet);

}  // namespace cradle
