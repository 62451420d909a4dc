#include "cli/job_source.h"

#include <fmt/core.h>

#include "cli/database_option.h"
#include "cli/output.h"
#include "jobs/files/typed_quantity.h"
#include "jobs/inspection.h"
#include "shop/calculate.h"
#include "shop/upkeep/machines.h"

namespace cradle {

std::vector<Option> job_options() {
  return options_of({{{"JOB", "", "A job file, or a stored job: @12, or @12.3 for its revision 3", true}},
                     machine_options(),
                     {database_option()}});
}

OpenJob load_job(const Arguments& arguments) {
  const std::string name = *arguments.text("JOB");
  const MachineChoice choice = chosen_machines(arguments);
  if (!is_stored_job(name)) {
    Shop shop(database_if_any(arguments));
    PlacedJob placed = place_job(shop, read_job_file(name), choice, machines_beside(arguments, name));
    print_warnings(placed.notes);
    return {.job = std::move(placed.job), .machines = std::move(placed.machines)};
  }
  Shop shop(database_path(arguments));
  OpenJob open = open_stored_job(shop, read_job_reference(name), choice);
  print_warnings(open.warnings);
  return open;
}

Option member_option() { return {"--member", "pinion|gear", "Which member", true}; }

Member member_of(const Arguments& arguments) { return *arguments.read("--member", member_named); }

Option torque_option() {
  return {
      "--torque", "TORQUE",
      "The pinion's, such as \"250 N m\" or \"180 lbf ft\". A bare one is in N m, or lbf in for an inch job"};
}

std::optional<double> torque_of(const Arguments& arguments, const Job& job) {
  return arguments.read("--torque",
                        [&](const std::string& typed) { return read_torque(typed, job.request.units); });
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
  return job.request.holds_settings() && job.request.moved.empty() ? kDone : verified;
}

}  // namespace cradle
