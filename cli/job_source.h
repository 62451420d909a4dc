#pragma once

#include <vector>

#include "cli/command.h"
#include "jobs/job.h"

namespace cradle {

/// JOB and --machine.
std::vector<Option> job_options();

struct LoadedJob {
  Job job;
  Machine machine;
};

LoadedJob load_job(const Arguments& arguments);

/// --member, which is required, and --flank.
Option member_option();
Member member_of(const Arguments& arguments);
Side read_side(const std::string& typed);

/// Prints each failed check to standard error, and gives the exit code that goes with the verification.
ExitCode report_failed_checks(const Job& job, const Summary& summary);

}  // namespace cradle
