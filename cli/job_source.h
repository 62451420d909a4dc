#pragma once

#include <vector>

#include "cli/command.h"
#include "db/revisions.h"
#include "jobs/job.h"

namespace cradle {

/// JOB, --machine and --db.
std::vector<Option> job_options();

struct LoadedJob {
  Job job;
  Machine machine;
  /// For "@12". The job is then the revision's pinned one, which gives the flanks that were stored. With
  /// another --machine it is the job as typed, and no revision.
  std::optional<Revision> stored;
};

LoadedJob load_job(const Arguments& arguments);

/// The report with the stored job's number, revision and status on it. A job file's is left as it is.
Report marked(const LoadedJob& loaded, Report report);

/// --member, which is required.
Option member_option();
Member member_of(const Arguments& arguments);

/// Prints each failed check to standard error, and gives the exit code that goes with the verification.
ExitCode report_failed_checks(const Job& job, const Summary& summary);

/// The same for commands that show the flanks. Where the job holds the settings, the flanks are what was
/// asked for however they mesh, so the code is that for done.
ExitCode report_failed_fit(const Job& job, const Summary& summary);

}  // namespace cradle
