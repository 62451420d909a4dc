#pragma once

// Reads and writes job files.

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "jobs/job.h"
#include "settings/summary.h"

namespace cradle {

/// Reads a job file's bytes. Throws InputError with the file, the line and the cause; its key names the
/// value. A stored revision's file is read `as_stored`: none of its values is left out.
Job read_job(std::string_view bytes, const std::string& source_name, bool as_stored = false);
Job read_job_file(const std::string& path);

/// The job as if its file lacked these keys.
Job without_keys(const Job& job, const std::set<std::string>& keys);

/// A job file that reads back as this job. Comments are not kept.
std::string job_text(const Job& job);

/// The job with every calculated value held, so that it gives the same flanks in any later release.
Job pinned(Job job, const Summary& summary);

/// The names of the example jobs, which `example_file` takes.
std::vector<std::string> example_jobs();

}  // namespace cradle
