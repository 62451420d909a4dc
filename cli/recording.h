#pragma once

// The options that keep a result in a stored job's history, and the steps that the commands with a proposal
// share.

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "cli/command.h"
#include "shop/jobs/proposal.h"
#include "shop/parts/inspect.h"

namespace cradle {

/// --record, --serial, --lot, --cut-on and --author.
std::vector<Option> recording_options();

/// --save, --reason, --withdraw-tester and --author.
std::vector<Option> revising_options();

/// The recording and the revising options together, for `cradle correct`.
std::vector<Option> correcting_options();

/// The part's label, if any option asks for the inspection to be kept.
std::optional<PartLabel> label_of(const Arguments& arguments, const std::string& scan_path);

void print_saved(const Revision& revision);
/// If the revision fails today's checks or is out of date, this prints why and what to do.
void print_objections(const Revision& revision);

Option freeing_option();

/// --write-job and the `revising_options`.
std::vector<Option> proposal_options();

/// Checks that --save and --write-job can be done; then makes the proposal, writes and saves it if so asked,
/// and prints it.
ExitCode run_proposal(const Arguments& arguments, Shop& shop, const OpenJob& open,
                      const std::function<Proposal()>& propose);

}  // namespace cradle
