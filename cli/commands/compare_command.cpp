#include "cli/database_option.h"
#include "cli/output.h"
#include "cli/recording.h"
#include "cli/scan_source.h"

namespace cradle {
namespace {

ExitCode run_compare(const Arguments& arguments) {
  output_format(arguments);
  const OpenJob loaded = load_job(arguments, false);
  Shop shop(database_if_any(arguments));
  const InspectionOutcome outcome = inspect_as_asked(arguments, shop, loaded);
  write_report(arguments, outcome.findings.sheet);
  print_warnings(outcome.warnings);
  return outcome.passed ? kDone : kNotMet;
}

const CommandEntry kCompareCommand(
    {"compare", "Compare a scan of a cut part with the job's flanks",
     options_of({job_options(), inspection_options(), recording_options(), output_options()}), run_compare});

}  // namespace
}  // namespace cradle
