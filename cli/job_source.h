#pragma once

// Opens the job that a command names, and reports its verification.

#include <vector>

#include "cli/command.h"
#include "shop/opening/open_job.h"

namespace cradle {

/// JOB, the machines and --db.
std::vector<Option> job_options();

/// Opens JOB and prints its warnings. From then on, messages are in the job's units.
OpenJob load_job(const Arguments& arguments, bool warns_of_draft = true);
/// Opens the stored job ID. From then on, messages are in the job's units.
OpenJob load_stored_job(const Arguments& arguments, Shop& shop);
/// Loads the revision ID, without opening its job. From then on, messages are in the job's units.
Revision load_named_revision(const Arguments& arguments, Shop& shop);
/// A warning where @12 alone means a draft, and another revision is released.
Diagnostics draft_warning(const Revision& revision, const JobReference& asked);

/// --stage and --design, for a command that shows the target's flanks.
std::vector<Option> target_options();
/// Shapes the members to their targets, unless --design is given. Returns a remark for each member whose
/// target is not the design.
Diagnostics shape_as_asked(const Arguments& arguments, Summary& summary, const std::vector<Member>& members);

/// --member, which is required.
Option member_option();
Member member_of(const Arguments& arguments);

/// --torque, in newton-metres.
Option torque_option();
std::optional<double> torque_of(const Arguments& arguments, const Job& job);

/// Prints each failed check to standard error, and gives the exit code that goes with the verification.
ExitCode report_failed_checks(const Job& job, const Summary& summary);

/// Like `report_failed_checks`, for commands that show the flanks. If the job holds the settings, the flanks
/// are what was asked for however they mesh, so the exit code is `kDone`.
ExitCode report_failed_fit(const Job& job, const Summary& summary);

}  // namespace cradle
