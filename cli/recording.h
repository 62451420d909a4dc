#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/command.h"
#include "shop/inspect.h"

namespace cradle {

// The options that keep a result in a stored job's history.

/// --record, --serial, --cut-on and --author.
std::vector<Option> recording_options();

/// --save, --reason and --author.
std::vector<Option> revising_options();

/// Both of these, for correct.
std::vector<Option> correcting_options();

/// Nothing unless an option asks for the inspection to be kept.
std::optional<PartLabel> label_of(const Arguments& arguments, const std::string& scan_path);

void print_saved(const Revision& revision);

/// Prints each to standard error.
void print_failures(const Job& job, const std::vector<std::string>& failures);

}  // namespace cradle
