#pragma once

#include <vector>

#include "cli/command.h"
#include "shop/opening/open_job.h"

namespace cradle {

/// JOB, the machines and --db.
std::vector<Option> job_options();

/// Prints what whoever opened it should know.
OpenJob load_job(const Arguments& arguments, bool warns_of_draft = true);
/// A warning where @12 alone means a draft, and another revision is released.
std::vector<std::string> draft_warning(const Revision& revision, const JobReference& asked);

/// --stage and --design, for a command that shows the target's flanks.
std::vector<Option> target_options();
/// Returns what to say of each member whose target is not the design.
std::vector<std::string> shape_as_asked(const Arguments& arguments, Summary& summary,
                                        const std::vector<Member>& members);

/// --member, which is required.
Option member_option();
Member member_of(const Arguments& arguments);

/// --torque, in newton-metres.
Option torque_option();
std::optional<double> torque_of(const Arguments& arguments, const Job& job);

/// Prints each failed check to standard error, and gives the exit code that goes with the verification.
ExitCode report_failed_checks(const Job& job, const Summary& summary);

/// The same for commands that show the flanks. Where the job holds the settings, the flanks are what was
/// asked for however they mesh, so the code is that for done.
ExitCode report_failed_fit(const Job& job, const Summary& summary);

}  // namespace cradle
