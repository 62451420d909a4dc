#pragma once

// Version 1 of the job file kept corrections in lines of text of its own. They are read here, and never
// written.

#include <string>
#include <vector>

#include "jobs/toml/document.h"
#include "settings/cut_kind.h"
#include "settings/request.h"

namespace cradle {

/// The keys of a cut's `corrected` table that only version 1 has.
std::vector<std::string> version_1_keys(const std::string& table);

/// Reads `measured_um` as version 1 wrote it: "left 0.6; depth -3.0; thickness 0.0; adds 12.1 none -3.2".
/// Throws InputError.
MachineRecord read_version_1_record(const std::string& text, std::size_t flanks);

/// Reads the cut's `version_1_keys`. Returns whether it has any of them, or a `measured_um` of version 1.
bool read_version_1_records(const Document& document, const CutInfo& cut, SetupRequest& setup);

}  // namespace cradle
