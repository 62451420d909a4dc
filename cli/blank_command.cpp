#include "cli/job_source.h"
#include "cli/output.h"
#include "summaries/blank_sheet.h"
#include "summaries/pitch_cones_page.h"

namespace cradle {
namespace {

ExitCode run_blank(const Arguments& arguments) {
  const LoadedJob loaded = load_job(arguments);
  if (loaded.stored) {
    write_stored_sheet(arguments, blank_sheet_of(*loaded.stored));
    return kDone;
  }
  const Job& job = loaded.job;
  const Blank blank = blank_of(job);
  Report report = blank_sheet(job, blank);
  if (arguments.has("--pitch-cones")) add_pitch_cones(report, job);
  write_report(arguments, report);
  print_warnings(blank_warnings(blank, job.request.units));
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
