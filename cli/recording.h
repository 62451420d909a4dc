#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "cli/command.h"
#include "shop/jobs/proposal.h"
#include "shop/parts/inspect.h"

namespace cradle {

// The options that keep a result in a stored job's history.

/// --record, --serial, --lot, --cut-on and --author.
std::vector<Option> recording_options();

/// --save, --reason and --author.
std::vector<Option> revising_options();

/// Both of these, for correct.
std::vector<Option> correcting_options();

/// Nothing unless an option asks for the inspection to be kept.
std::optional<PartLabel> label_of(const Arguments& arguments, const std::string& scan_path);

void print_saved(const Revision& revision);
/// Says why, and what to do, if the revision is out of date.
void print_objections(const Revision& revision);

Option freeing_option();

/// --write-job, and those of `revising_options`.
std::vector<Option> proposal_options();

/// Checks that --save and --write-job can be done; then makes the proposal, writes and saves it if so asked,
/// and prints it.
ExitCode run_proposal(const Arguments& arguments, Shop& shop, const OpenJob& open,
                      const std::function<Proposal()>& propose);

/// Prints each to standard error.
void print_failures(const Job& job, const std::vector<std::string>& failures);

}  // namespace cradle
