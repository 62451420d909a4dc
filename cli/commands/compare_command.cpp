#include "cli/output.h"
#include "cli/recording.h"
#include "cli/scan_source.h"
#include "summaries/sheets/inspection/inspection_report.h"

namespace cradle {
namespace {

ExitCode run_compare(const Arguments& arguments) {
  const Format format = output_format(arguments);
  const LoadedJob loaded = load_job(arguments);
  const bool recording = will_record(arguments, loaded);
  const Inspection inspection = inspect_as_asked(arguments, loaded);
  const Comparison& comparison = inspection.comparison;
  if (recording) {
    const Findings findings = findings_of(loaded.job, inspection, correct_job(loaded.job, inspection));
    write_report(arguments, record_findings(arguments, loaded, comparison.member, findings).sheet);
  } else {
    write_report(arguments, marked(loaded, inspection_report(loaded.job, inspection, format)));
  }
  print_warnings(comparison.warnings);
  return comparison.passed() ? kDone : kNotMet;
}

const CommandEntry kCompareCommand(
    {"compare", "Compare a scan of a cut part with the job's flanks",
     options_of({job_options(), inspection_options(), recording_options(), output_options()}), run_compare});

}  // namespace
}  // namespace cradle
