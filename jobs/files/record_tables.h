#pragma once

// The tables that Cradle writes at the end of a job file for each finishing cut: [CUT.made_of], which says
// what the printed dials are made of, and a [[CUT.observed]] for each observation.

#include <string>
#include <vector>

#include "jobs/job.h"
#include "jobs/toml/document.h"
#include "settings/cut_kind.h"
#include "settings/request.h"

namespace cradle {

/// Every finishing cut that a job file may have, whichever way its pinion is cut.
const std::vector<CutInfo>& all_finishing_cuts();

/// The names of these tables, for a `Document`.
std::vector<std::string> record_tables();

/// Reads the tables into a job that has its other keys already. Returns whether the file has corrections in
/// the form of version 1. Throws InputError with the line.
bool read_records(const Document& document, Job& job);

/// The tables as TOML, or empty if the job has none.
std::string records_text(const Job& job);

}  // namespace cradle
