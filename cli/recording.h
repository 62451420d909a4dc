#pragma once

#include <optional>
#include <vector>

#include "cli/job_source.h"
#include "db/inspections.h"

namespace cradle {

// Keeping what compare and correct find in a stored job's history. The scan is the argument SCAN.

/// --record, --serial, --cut-on and --author.
std::vector<Option> recording_options();

/// --save, --reason and --author.
std::vector<Option> revising_options();

/// Both of these, for correct.
std::vector<Option> correcting_options();

/// Whether any option asks for the database to be changed. Throws InputError if it cannot be, so call this
/// before the long work.
bool will_record(const Arguments& arguments, const LoadedJob& loaded);

/// If `will_record`, stores the inspection; and with --save, the corrected job as a revision linked to it.
/// Returns the findings with their sheets marked with the stored job, where there is one.
Findings record_findings(const Arguments& arguments, const LoadedJob& loaded, Member member,
                         Findings findings);

/// With --save, stores `revised` as the revision after the loaded one. For a correction that has no scan.
void save_if_asked(const Arguments& arguments, const LoadedJob& loaded, const Job& revised,
                   const std::string& usual_reason);

}  // namespace cradle
