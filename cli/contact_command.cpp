#include "cli/job_source.h"
#include "cli/output.h"
#include "summaries/contact_report.h"

namespace cradle {
namespace {

ExitCode run_contact(const Arguments& arguments) {
  const LoadedJob loaded = load_job(arguments);
  const auto error = [&](const char* option) {
    return arguments.length(option, loaded.job.request.units).value_or(mm(0));
  };
  ContactConditions conditions;
  conditions.mounting.errors = {error("--offset-error"),
                                arguments.angle("--shaft-angle-error").value_or(degrees(0)),
                                error("--pinion-axial-error"), error("--gear-axial-error")};
  conditions.pinion_rpm = arguments.number("--rpm").value_or(conditions.pinion_rpm);
  const Summary summary = summarize(loaded.job, loaded.machine, Cuts::finishing);
  const ContactStudy study = study_contact(summary, conditions);
  write_report(arguments, contact_report(loaded.job, summary, study));
  print_warnings(contact_warnings(study.contact));
  const ExitCode verified = report_failed_checks(loaded.job, summary);
  return study.meshes() ? verified : kNotMet;
}

const CommandEntry kContactEntry(
    {"contact", "Show the tooth contact, motion error, backlash, V-H check and sliding",
     options_of({job_options(),
                 {{"--offset-error", "LENGTH", "Positive for more offset"},
                  {"--shaft-angle-error", "ANGLE", "Positive for a wider shaft angle"},
                  {"--pinion-axial-error", "LENGTH", "Positive with the pinion moved toward its back"},
                  {"--gear-axial-error", "LENGTH", "Positive with the gear moved toward its back"},
                  {"--rpm", "NUMBER", "The pinion's speed, for the sliding velocity (default 1000)"}},
                 output_options()}),
     run_contact});

}  // namespace
}  // namespace cradle
