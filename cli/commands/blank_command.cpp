#include "cli/job_source.h"
#include "cli/output.h"
#include "shop/stored/revisions.h"
#include "summaries/json/stored_summary.h"
#include "summaries/sheets/summary/blank_sheet.h"
#include "summaries/sheets/summary/pitch_cones_page.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

ExitCode run_blank(const Arguments& arguments) {
  const OpenJob loaded = load_job(arguments);
  const Job& job = loaded.job;
  Report report;
  Diagnostics warnings;
  if (loaded.stored) {
    report = blank_sheet_of(*loaded.stored);
    warnings = stored_blank_warnings(*loaded.stored);
  } else {
    const auto blank = blank_as_cut(job, loaded.machines);
    report = blank_sheet(job, blank);
    warnings = blank_warnings(blank, job.request.units);
  }
  if (arguments.has("--pitch-cones")) add_pitch_cones(report, job);
  write_report(arguments, report);
  print_warnings(warnings);
  return kDone;
}

const CommandEntry kBlankEntry(
    {"blank", "Print the dimension sheet",
     options_of({job_options(),
                 {{"--pitch-cones", "", "Add the classic and mid-face pitch cones, side by side"}},
                 output_options()}),
     run_blank});

}  // namespace
}  // namespace cradle
