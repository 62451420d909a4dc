#include "cli/database_option.h"
#include "cli/job_source.h"
#include "cli/output.h"
#include "cli/progress.h"
#include "core/reading.h"
#include "jobs/values/typed_quantity.h"
#include "shop/jobs/studies/contact.h"

namespace cradle {
namespace {

ExitCode run_contact(const Arguments& arguments) {
  const OpenJob loaded = load_job(arguments);
  const auto error = [&](const char* option) {
    return arguments.length(option, loaded.job.request.units).value_or(mm(0));
  };
  ContactConditions conditions;
  conditions.mounting.errors = {error("--offset-error"),
                                arguments.read("--shaft-angle-error", read_small_angle).value_or(degrees(0)),
                                error("--pinion-axial-error"), error("--gear-axial-error")};
  conditions.pinion_rpm = arguments.read("--rpm", read_rpm).value_or(conditions.pinion_rpm);
  std::vector<InspectionRequest> scans;
  for (const Member member : kMembers) {
    if (const auto path = arguments.text("--" + std::string(name_of(member)) + "-scan"))
      scans.push_back({.scan_path = *path, .member = member});
  }
  std::optional<ContactLoad> load;
  if (arguments.has("--torque") || arguments.has("--loaded") || arguments.has("--fine"))
    load = {.torque = torque_of(arguments, loaded.job), .fine = arguments.has("--fine")};
  Shop shop(database_if_any(arguments));
  const ContactOutcome outcome =
      show_contact(shop, loaded, conditions, scans, ProgressLine().callback(), load);
  write_report(arguments, outcome.sheet);
  print_warnings(outcome.warnings);
  const ExitCode verified = report_failed_fit(loaded.job, outcome.summary);
  return outcome.meshes ? verified : kNotMet;
}

const CommandEntry kContactEntry(
    {"contact",
     "Show the tooth contact, motion error, backlash, V-H check and sliding, or the contact under load",
     options_of({job_options(),
                 {{"--offset-error", "LENGTH", "Positive for more offset"},
                  {"--shaft-angle-error", "ANGLE", "Positive for a wider shaft angle"},
                  {"--pinion-axial-error", "LENGTH", "Positive with the pinion moved toward its back"},
                  {"--gear-axial-error", "LENGTH", "Positive with the gear moved toward its back"},
                  {"--pinion-scan", "SCAN", "Use the pinion's flanks as measured in this scan"},
                  {"--gear-scan", "SCAN", "Use the gear's flanks as measured in this scan"},
                  {"--rpm", "NUMBER", "The pinion's speed, for the sliding velocity (default 1000)"},
                  torque_option(),
                  {"--loaded", "", "Under the job's own torque"},
                  {"--fine", "", "Under load with every spacing halved, to see that the figures hold"}},
                 output_options()}),
     run_contact});

}  // namespace
}  // namespace cradle
