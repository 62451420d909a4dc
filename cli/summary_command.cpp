#include "cli/job_source.h"
#include "cli/output.h"
#include "summaries/summary_sheet.h"

namespace cradle {
namespace {

ExitCode run_summary(const Arguments& arguments) {
  const LoadedJob loaded = load_job(arguments);
  const Summary summary = summarize(loaded.job, loaded.machine);
  write_report(arguments, summary_sheet(loaded.job, summary));
  print_warnings(summary.warnings);
  return report_failed_checks(loaded.job, summary);
}

const CommandEntry kSummaryEntry({"summary", "Print the setting summary, verified",
                                  options_of({job_options(), output_options()}), run_summary});

}  // namespace
}  // namespace cradle
