#include <fmt/core.h>

#include "cli/output.h"
#include "cli/recording.h"
#include "cli/scan_source.h"
#include "core/files.h"
#include "core/text.h"

namespace cradle {
namespace {

std::vector<Setting> settings_listed(const Arguments& arguments, const std::string& option) {
  const auto read = [&](const std::string&) {
    return read_setting_list(joined(arguments.all(option), ","), member_of(arguments));
  };
  return arguments.read(option, read).value_or(std::vector<Setting>());
}

ExitCode run_correct(const Arguments& arguments) {
  output_format(arguments);
  const LoadedJob loaded = load_job(arguments);
  will_record(arguments, loaded);
  const DialChoice dials{settings_listed(arguments, "--free"), settings_listed(arguments, "--lock")};
  const Inspection inspection = inspect_as_asked(arguments, loaded);
  const JobCorrection correction = correct_job(loaded.job, inspection, dials);

  const auto job_path = arguments.text("--write-job");
  if (job_path && correction.failures.empty()) write_file(*job_path, job_text(correction.job));
  const Findings findings = findings_of(loaded.job, inspection, correction);
  write_report(arguments,
               record_findings(arguments, loaded, inspection.comparison.member, findings).correction_sheet);
  print_warnings(correction.warnings);
  for (const std::string& failure : correction.failures)
    fmt::print(stderr, "{}: not verified. {}\n", loaded.job.source.name, failure);
  return correction.expected_to_pass() ? kDone : kNotMet;
}

const CommandEntry kCorrectCommand(
    {"correct", "Find the dial changes that cancel a scanned part's deviation",
     options_of({job_options(),
                 inspection_options(),
                 {{"--lock", "SETTING", "Leave this dial as it is", false, true},
                  {"--free", "SETTING", "Let this change too: cutter, ratio, or one setting of the cutter",
                   false, true},
                  {"--write-job", "FILE", "Write the job with the new settings"}},
                 correcting_options(),
                 output_options()}),
     run_correct});

}  // namespace
}  // namespace cradle
