#include "cli/job_source.h"

#include <fmt/core.h>

#include "cli/database_option.h"
#include "cli/output.h"
#include "shop/calculate.h"
#include "shop/upkeep/machines.h"

namespace cradle {

std::vector<Option> job_options() {
  return {{"JOB", "", "A job file, or a stored job: @12, or @12.3 for its revision 3", true},
          {"--machine", "FILE|NAME", "A machine file or a stored machine (default: the built-in No. 116)"},
          database_option()};
}

OpenJob load_job(const Arguments& arguments) {
  const std::string name = *arguments.text("JOB");
  const std::optional<NamedMachine> machine = named_machine(arguments);
  if (!is_stored_job(name))
    return {.job = read_job_file(name), .machine = machine ? machine_of(*machine) : gleason_116()};
  Shop shop(database_path(arguments));
  OpenJob open = open_stored_job(shop, read_job_reference(name), machine);
  print_warnings(open.warnings);
  return open;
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
