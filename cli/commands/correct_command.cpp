
#include "cli/database_option.h"
#include "cli/output.h"
#include "cli/recording.h"
#include "cli/scan_source.h"
#include "core/files.h"
#include "core/text.h"
#include "jobs/files/job_file.h"
#include "shop/jobs/save.h"
#include "shop/parts/correct_from_mean.h"
#include "shop/stored/revisions.h"

namespace cradle {
namespace {

const Message<Text> kOptionWithRecordedParts{"option-with-recorded-parts",
                                             "{} is for a new measurement, and cannot go with recorded ones.",
                                             "Leave it out."};
const Message<Diagnostic> kCorrectOptionBlocked{"correct-option-blocked", "No correction was saved. {}"};
const Message<> kCorrectFoundNoChange{"correct-found-no-change", "There is no correction to save."};

std::vector<Setting> settings_listed(const Arguments& arguments, const std::string& option,
                                     const Design& design) {
  const auto read = [&](const std::string&) {
    return read_setting_list(joined(arguments.all(option), ","), member_of(arguments), design);
  };
  return arguments.read(option, read).value_or(std::vector<Setting>());
}

ExitCode correct_from_records(const Arguments& arguments, Shop& shop, const OpenJob& loaded,
                              const DialChoice& dials) {
  for (const Option& option : options_of({inspection_options(), recording_options()})) {
    if (arguments.has(option.name) && option.name != "--member" && option.name != "--author")
      throw InputError(kOptionWithRecordedParts(option.name));
  }
  const PartChoice parts{.numbers = arguments.text("--from-inspections").value_or(""),
                         .lot = arguments.text("--from-lot").value_or("")};
  return run_proposal(arguments, shop, loaded,
                      [&] { return correct_from_mean(shop, loaded, member_of(arguments), parts, dials); });
}

ExitCode run_correct(const Arguments& arguments) {
  output_format(arguments);
  const bool is_from_records = arguments.has("--from-inspections") || arguments.has("--from-lot");
  const OpenJob loaded = load_job(arguments, is_from_records);
  Shop shop(database_if_any(arguments));
  // The correction goes into the latest revision, whichever revision cut the part.
  if (arguments.has("--save"))
    require_revisable(shop, open_revision(load_revision(shop, {.job = revision_in_use(loaded).job.id})),
                      authorship_of(arguments));
  const auto job_path = arguments.text("--write-job");
  if (job_path) require_writable(*job_path);
  const DialChoice dials{.freed = settings_listed(arguments, "--free", loaded.job.request.design),
                         .locked = settings_listed(arguments, "--lock", loaded.job.request.design)};
  if (is_from_records) return correct_from_records(arguments, shop, loaded, dials);
  InspectionOutcome outcome = inspect_as_asked(arguments, shop, loaded, dials);
  if (!outcome.correction) std::rethrow_exception(outcome.correction_failure);

  const JobCorrection& correction = *outcome.correction;
  Report& sheet = outcome.findings.correction_sheet;
  const Proposal& proposal = outcome.proposal;
  try {
    if ((job_path || arguments.has("--save")) && correction.has_changes() && outcome.obstacle)
      throw Conflict(kCorrectOptionBlocked(outcome.obstacle));
    if (job_path && correction.failures.empty() && !outcome.obstacle) {
      require_tester_kept(proposal.undoes_tester, authorship_of(arguments));
      write_file(*job_path, job_text(correction.job));
    }
    if (arguments.has("--save") && !correction.has_changes()) {
      print_message(kCorrectFoundNoChange());
    } else if (arguments.has("--save")) {
      const Revision saved = save_proposal(shop, outcome.corrects, proposal, authorship_of(arguments));
      print_saved(saved);
      sheet.data.set("saved_revision", saved.number);
    }
  } catch (const Conflict&) {
    print_warnings(proposal.warnings);
    throw;
  }
  write_report(arguments, sheet);
  print_warnings(proposal.warnings);
  print_failures(loaded.job.source.name, correction.failures);
  return correction.expected_to_pass() ? kDone : kNotMet;
}

const CommandEntry kCorrectCommand(
    {"correct", "Find the dial changes that cancel a scanned part's deviation",
     options_of({job_options(),
                 inspection_options(),
                 {{"--from-inspections", "3,5-9",
                   "In place of a scan: the mean of these recorded inspections"},
                  {"--from-lot", "TEXT", "In place of a scan: the mean of this lot's soft parts"},
                  {"--lock", "SETTING", "Leave this dial as it is", false, true},
                  freeing_option(),
                  {"--write-job", "FILE", "Write the job with the new settings"}},
                 correcting_options(),
                 output_options()}),
     run_correct});

}  // namespace
}  // namespace cradle
