#include "cli/job_source.h"
#include "cli/output.h"
#include "summaries/blank_sheet.h"

namespace cradle {
namespace {

ExitCode run_blank(const Arguments& arguments) {
  const Job job = load_job(arguments).job;
  const Blank blank = blank_of(job);
  write_report(arguments, blank_sheet(job, blank));
  print_warnings(blank_warnings(blank, job.request.units));
  return kDone;
}

const CommandEntry kBlankEntry({"blank", "Print the dimension sheet",
                                options_of({job_options(), output_options()}), run_blank});

}  // namespace
}  // namespace cradle
