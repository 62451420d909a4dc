#include <fmt/core.h>

#include "cli/job_source.h"
#include "cli/output.h"
#include "shop/reprint.h"
#include "summaries/sheets/summary_sheet.h"

namespace cradle {
namespace {

ExitCode run_summary(const Arguments& arguments) {
  const OpenJob loaded = load_job(arguments);
  if (loaded.stored) {
    const Report sheet = summary_sheet_of(*loaded.stored);
    write_report(arguments, sheet);
    print_warnings(warnings_on(sheet));
    if (!loaded.stored->verified)
      fmt::print(stderr, "{}: not verified. Its verification page says why.\n", loaded.job.source.name);
    return loaded.stored->verified ? kDone : kNotMet;
  }
  const Summary summary = regenerate(loaded, Cuts::all);
  write_report(arguments, summary_sheet(loaded.job, summary));
  print_warnings(summary.warnings);
  return report_failed_checks(loaded.job, summary);
}

const CommandEntry kSummaryEntry({"summary", "Print the setting summary, verified",
                                  options_of({job_options(), output_options()}), run_summary});

}  // namespace
}  // namespace cradle
