#pragma once

// Reads and writes the table [origin] of a job file. The table repeats each value that was not typed, so that
// Cradle can tell when someone has edited it since.

#include <set>
#include <string>

#include "jobs/job.h"
#include "jobs/toml/document.h"

namespace cradle {

/// Enters the origin of each value that the job has read. A value that the table does not list, or that has
/// been changed since, has the origin `otherwise`.
void read_origins(const Document& document, Job& job, Origin otherwise);

/// The keys whose values were calculated for another design or contact than the file now gives.
std::set<std::string> outdated_keys(const Document& document, const Job& job);

/// Where the job's present value for this key came from. A value that is not the one that the job was read
/// with was put there by Cradle.
Origin origin_of(const Job& job, const std::string& key);

/// Gives the job's present value for a key this origin, if it has a value.
void set_origin(Job& job, const std::string& key, Origin origin);

/// Tells each of the job's set-ups which of its held values were typed. Call it after changing origins.
void note_typed_settings(Job& job);

/// The table as TOML, or empty if every value was typed.
std::string origins_text(const Job& job);

}  // namespace cradle
