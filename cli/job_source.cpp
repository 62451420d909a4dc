#include "cli/job_source.h"

#include <fmt/core.h>

#include "jobs/machine_file.h"

namespace cradle {

std::vector<Option> job_options() {
  return {{"JOB", "", "A job file", true},
          {"--machine", "FILE", "A machine file (default: the built-in No. 116)"}};
}

LoadedJob load_job(const Arguments& arguments) {
  const auto machine = arguments.text("--machine");
  return {read_job_file(*arguments.text("JOB")), machine ? read_machine_file(*machine) : gleason_116()};
}

Option member_option() { return {"--member", "pinion|gear", "Which member", true}; }

Member member_of(const Arguments& arguments) {
  return static_cast<Member>(*arguments.read("--member", [](const std::string& typed) {
    return read_choice(typed, {"pinion", "gear|ring"});
  }));
}

Side read_side(const std::string& typed) {
  return static_cast<Side>(read_choice(typed, {"concave", "convex"}));
}

ExitCode report_failed_checks(const Job& job, const Summary& summary) {
  for (const Check& check : summary.verification.checks) {
    if (!check.passed)
      fmt::print(stderr, "{}: not verified. {}: {}\n", job.source.name, check.name, check.detail);
  }
  return summary.verification.passed() ? kDone : kNotMet;
}

}  // namespace cradle
