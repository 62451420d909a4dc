
#include "cli/database_option.h"
#include "cli/job_source.h"
#include "cli/output.h"
#include "cli/recording.h"
#include "core/files.h"
#include "jobs/files/job_file.h"
#include "shop/jobs/from_crib.h"
#include "shop/stored/revisions.h"
#include "summaries/json/stored_summary.h"
#include "summaries/sheets/summary/summary_sheet.h"

namespace cradle {
namespace {

const Message<> kSaveWithoutFromCrib{"save-without-from-crib", "--save goes with --from-crib.",
                                     "To store a job, use cradle job add."};
const Message<> kStoredSummaryUnverified{"stored-summary-unverified",
                                         "not verified. Its verification page says why."};

ExitCode run_summary(const Arguments& arguments) {
  const OpenJob loaded = load_job(arguments);
  if (arguments.has("--from-crib")) {
    Shop shop(database_path(arguments));
    return run_proposal(arguments, shop, loaded, [&] { return summary_from_crib(shop, loaded); });
  }
  if (arguments.has("--save")) throw InputError(kSaveWithoutFromCrib());
  const std::optional<std::string> job_path = arguments.text("--write-job");
  if (job_path) require_writable(*job_path);
  if (loaded.stored) {
    write_report(arguments, summary_sheet_of(*loaded.stored));
    print_warnings(StoredSummary(*loaded.stored).warnings);
    if (job_path && loaded.stored->is_verified_today()) write_file(*job_path, loaded.stored->pinned_text);
    if (!loaded.stored->verified) print_message(kStoredSummaryUnverified().at(loaded.job.source.name));
    print_objections(*loaded.stored);
    return loaded.stored->is_verified_today() && loaded.stored->out_of_date.empty() ? kDone : kNotMet;
  }
  const Summary summary = regenerate(loaded, Cuts::all);
  write_report(arguments, summary_sheet(loaded.job, summary));
  print_warnings(summary.all_warnings());
  if (job_path && summary.verification.passed()) write_file(*job_path, job_text(pinned(loaded.job, summary)));
  return report_failed_checks(loaded.job, summary);
}

const CommandEntry kSummaryEntry(
    {"summary", "Print the setting summary, verified",
     options_of({job_options(),
                 {{"--write-job", "FILE", "If it verifies, write the job with every setting held"},
                  {"--from-crib", "", "Rank the shop's cutters for each cut, and use the best"}},
                 revising_options(),
                 output_options()}),
     run_summary});

}  // namespace
}  // namespace cradle
