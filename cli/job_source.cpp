#include "cli/job_source.h"

#include <fmt/core.h>

#include "cli/database_option.h"
#include "cli/output.h"
#include "db/calculation.h"
#include "jobs/files/machine_file.h"
#include "jobs/files/stored_doubts.h"

namespace cradle {

std::vector<Option> job_options() {
  return {{"JOB", "", "A job file, or a stored job: @12, or @12.3 for its revision 3", true},
          {"--machine", "FILE|NAME", "A machine file or a stored machine (default: the built-in No. 116)"},
          database_option()};
}

LoadedJob load_job(const Arguments& arguments) {
  const std::string name = *arguments.text("JOB");
  const std::optional<NamedMachine> machine = named_machine(arguments);
  if (!is_stored_job(name)) return {read_job_file(name), machine ? machine_of(*machine) : gleason_116()};

  Database database(database_path(arguments));
  const JobReference reference = read_job_reference(name);
  Revision revision = load_revision(database, reference);
  if (machine && machine_text(machine_of(*machine)) != revision.machine.text) {
    print_warnings({"This is calculated afresh for another machine, and is not the stored revision."});
    return {read_job(revision.job_text, name), machine_of(*machine)};
  }
  if (!reference.revision && revision.job.released_revision.value_or(revision.number) != revision.number) {
    print_warnings({fmt::format("{} is revision {}, a draft. The released one is {}.{}.", name,
                                revision.number, name, *revision.job.released_revision)});
  }
  print_warnings(doubts_about_stored(revision.job_text, revision.pinned_text));
  return {pinned_job_of(revision), machine_of(revision.machine), std::move(revision)};
}

Report marked(const LoadedJob& loaded, Report report) {
  return loaded.stored ? stamped(std::move(report), *loaded.stored) : report;
}

Option member_option() { return {"--member", "pinion|gear", "Which member", true}; }

Member member_of(const Arguments& arguments) {
  return static_cast<Member>(*arguments.read("--member", [](const std::string& typed) {
    return read_choice(typed, {"pinion", "gear|ring"});
  }));
}

ExitCode report_failed_checks(const Job& job, const Summary& summary) {
  for (const Check& check : summary.verification.checks) {
    if (!check.passed)
      fmt::print(stderr, "{}: not verified. {}: {}\n", job.source.name, check.name, check.detail);
  }
  return summary.verification.passed() ? kDone : kNotMet;
}

ExitCode report_failed_fit(const Job& job, const Summary& summary) {
  const ExitCode verified = report_failed_checks(job, summary);
  const Request& request = job.request;
  const bool held = has_machine_settings(request.gear.held) ||
                    has_machine_settings(request.pinion.concave.held) ||
                    has_machine_settings(request.pinion.convex.held);
  return held ? kDone : verified;
}

}  // namespace cradle
