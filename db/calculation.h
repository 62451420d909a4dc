#pragma once

#include <string>
#include <vector>

#include "db/revisions.h"
#include "jobs/job.h"

namespace cradle {

// The one place where the database meets the geometry. `source` names a text in messages.

/// The built-in No. 116, written out, so that a later change to its defaults cannot reach a revision.
NamedMachine built_in_machine();

/// A machine file's bytes, checked. Its own name is used if `name` is empty.
NamedMachine machine_from_file(std::string_view bytes, const std::string& source,
                               const std::string& name = "");

/// The stored machine `name` or, if that is empty, `otherwise`.
NamedMachine chosen_machine(Connection& database, const std::string& name, const NamedMachine& otherwise);

Machine machine_of(const NamedMachine& named);

/// The job that regenerates a revision's flanks.
Job pinned_job_of(const Revision& revision);

/// Finds and verifies the settings of a job file, and makes its sheets.
Calculation calculate_revision(std::string_view job_bytes, const std::string& source,
                               const NamedMachine& named);

/// The facts of a job file, without its blades.
JobFacts facts_of_job_file(std::string_view job_bytes, const std::string& source);

/// The example jobs that are compiled in.
std::vector<Calculation> calculate_examples();

}  // namespace cradle
