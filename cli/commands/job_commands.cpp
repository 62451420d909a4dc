#include <fmt/core.h>

#include "cli/database_option.h"
#include "cli/job_source.h"
#include "cli/output.h"
#include "cli/recording.h"
#include "cli/user_wording.h"
#include "core/files.h"
#include "core/text.h"
#include "shop/filters.h"
#include "shop/jobs/calculate.h"
#include "shop/jobs/history.h"
#include "shop/jobs/refresh.h"
#include "shop/jobs/release.h"
#include "shop/jobs/save.h"
#include "shop/stored/find_jobs.h"
#include "shop/stored/inspections.h"
#include "shop/stored/revisions.h"
#include "summaries/json/stored_summary.h"
#include "summaries/sheets/records/history_report.h"
#include "summaries/sheets/records/list_report.h"

namespace cradle {
namespace {

const Message<> kMoreJobsMatch{"more-jobs-match", "More jobs match than are on this page.",
                               "Raise --limit, or ask for the next --page."};

Calculation calculation_of_argument(const Arguments& arguments, Shop& shop, const Revision* base) {
  const std::string job = *arguments.text("JOB");
  if (is_stored_job(job))
    return calculate_copy(shop, load_revision(shop, read_job_reference(job)), chosen_machines(arguments));
  return calculate_revision(shop,
                            {.bytes = read_file(job),
                             .source = job,
                             .machine = chosen_machines(arguments),
                             .lookup = machines_beside(arguments, job),
                             .afresh = arguments.has("--afresh")},
                            base);
}

/// Prints a calculation's warnings before it is saved, so that the user hears first of whatever it sets
/// aside.
const Calculation& announced(const Calculation& calculation) {
  use_job_units(units_of(calculation));
  print_warnings(calculation.notices);
  print_warnings(StoredSummary(calculation).warnings);
  return calculation;
}

ExitCode report_saved(const Arguments& arguments, const Revision& revision) {
  print_objections(revision);
  write_answer(arguments, standing_json(revision),
               fmt::format("Saved {} as {}{}", in_quotes(revision.facts.name), revision.name(),
                           revision.is_verified_today() ? "" : ", NOT VERIFIED. Its summary says why."));
  return revision.is_verified_today() ? kDone : kNotMet;
}

ExitCode run_job_add(const Arguments& arguments) {
  Shop shop(database_path(arguments));
  return report_saved(arguments, save_job(shop, announced(calculation_of_argument(arguments, shop, nullptr)),
                                          authorship_of(arguments)));
}

ExitCode run_job_revise(const Arguments& arguments) {
  Shop shop(database_path(arguments));
  const Revision base = load_named_revision(arguments, shop);
  const Calculation calculation = calculation_of_argument(arguments, shop, &base);
  return report_saved(
      arguments, save_revision(shop, base.reference(), announced(calculation), authorship_of(arguments)));
}

ExitCode run_job_refresh(const Arguments& arguments) {
  Shop shop(database_path(arguments));
  const Revision saved =
      refresh_job(shop, reference_of(arguments), chosen_machines(arguments), authorship_of(arguments));
  print_warnings(saved.notices.empty() ? StoredSummary(saved).warnings : saved.notices);
  return report_saved(arguments, saved);
}

ExitCode run_job_claim(const Arguments& arguments) {
  output_format(arguments);
  Shop shop(database_path(arguments));
  const NamedMachine ours = machine_named(arguments, arguments.text("--machine").value());
  const std::int64_t job = reference_of(arguments).job;
  const std::string theirs = claim_machine(shop, job, arguments.text("--theirs").value_or(""), ours);
  const Revision latest = load_revision(shop, {.job = job});
  print_objections(latest);
  write_answer(arguments, standing_json(latest),
               fmt::format("The {} of @{} is this shop's {}", in_quotes(theirs), job, in_quotes(ours.name)));
  return kDone;
}

ExitCode run_job_release(const Arguments& arguments) {
  Shop shop(database_path(arguments));
  const Revision released = release_revision(shop, reference_of(arguments), authorship_of(arguments).author);
  print_objections(released);
  write_answer(arguments, standing_json(released), "Released " + released.name());
  return kDone;
}

template <bool kArchived>
ExitCode run_job_archive(const Arguments& arguments) {
  Shop shop(database_path(arguments));
  const Revision latest =
      set_archived(shop, reference_of(arguments).job, kArchived, authorship_of(arguments).author);
  write_answer(arguments, standing_json(latest),
               fmt::format("{} @{}", kArchived ? "Archived" : "Restored", latest.job.id));
  return kDone;
}

std::vector<Option> query_options() {
  std::vector<Option> options;
  for (const QueryField& field : query_fields()) {
    options.push_back({option_for_key(field.key), field.example, field.help});
  }
  options.push_back({"--near", "JOB", "Proven jobs, nearest first to this job file or stored job"});
  return options;
}

ExitCode run_job_list(const Arguments& arguments) {
  JobQuery query = read_query(typed_by_key(arguments));
  Shop shop(database_path(arguments));
  if (const auto near = arguments.text("--near")) {
    query.near = is_stored_job(*near) ? load_revision(shop, read_job_reference(*near)).facts
                                      : facts_of_job_file(read_file(*near), *near);
  }
  if (!arguments.has("--units")) query.units = list_units(arguments);
  const FoundJobs found = find_jobs(shop, query);
  write_report(arguments, list_report(query, found));
  if (found.more && output_format(arguments) == Format::csv) {
    print_warnings({kMoreJobsMatch()});
  }
  return kDone;
}

ExitCode run_job_show(const Arguments& arguments) {
  Shop shop(database_path(arguments));
  const Revision revision = load_named_revision(arguments, shop);
  if (const auto number = arguments.whole("--inspection", 1, 1'000'000'000)) {
    write_report(arguments, load_findings(shop, load_inspection(shop, revision.job.id, *number)).sheet);
  } else if (const auto file =
                 arguments.read("--file", [&](const std::string& kind) { return file_of(revision, kind); })) {
    write_output(arguments, *file);
  } else {
    write_report(arguments, revision_report(revision, units_of(revision)));
  }
  return kDone;
}

ExitCode run_job_history(const Arguments& arguments) {
  Shop shop(database_path(arguments));
  write_report(arguments, history_report(history_of(shop, reference_of(arguments).job)));
  return kDone;
}

std::vector<Option> saving_options() {
  return options_of({{{"JOB", "", "A job file, or a stored revision to copy, such as @12.2", true}},
                     machine_options(),
                     {reason_option()},
                     change_options()});
}

const CommandEntry kJobGroup({"job", "Keep jobs, with their revisions and inspections, in the database"});
const CommandEntry kJobAdd({"job add", "Calculate a job and store it as revision 1", saving_options(),
                            run_job_add});
const CommandEntry kJobRevise(
    {"job revise", "Store a new revision. Name the one that you started from, and you are told of any newer",
     options_of({{reference_option()},
                 saving_options(),
                 {{"--afresh", "", "Calculate again what the revision before had calculated"},
                  tester_option()}}),
     run_job_revise});
const CommandEntry kJobRefresh({"job refresh", "Make the new revision of a job whose sheet is out of date",
                                options_of({{reference_option()},
                                            machine_options(),
                                            {reason_option(), tester_option()},
                                            change_options()}),
                                run_job_refresh});
const CommandEntry kJobClaim(
    {"job claim",
     "Say that an imported job's machine is one of your own, so that its corrections and parts count",
     options_of({{reference_option(),
                  {"--machine", "FILE|NAME", "Your machine", true},
                  {"--theirs", "NAME", "Its name in the job, if the job has several"}},
                 answer_options()}),
     run_job_claim});
const CommandEntry kJobRelease({"job release", "Release a verified revision for cutting",
                                options_of({{reference_option()}, change_options()}), run_job_release});
const CommandEntry kJobArchive({"job archive", "Put a job out of use. Nothing is deleted",
                                options_of({{reference_option()}, change_options()}), run_job_archive<true>});
const CommandEntry kJobRestore({"job restore", "Bring an archived job back into use",
                                options_of({{reference_option()}, change_options()}),
                                run_job_archive<false>});
const CommandEntry kJobList({"job list", "Find jobs",
                             options_of({query_options(), {database_option()}, output_options()}),
                             run_job_list});
const CommandEntry kJobShow({"job show",
                             "Show who saved a revision and why, one of its files, or an inspection",
                             options_of({{reference_option(),
                                          {"--file", "job|pinned|machine",
                                           "Print the job as typed, with all its settings, or its machine"},
                                          {"--inspection", "N", "Print this inspection's report"},
                                          database_option()},
                                         output_options()}),
                             run_job_show});
const CommandEntry kJobHistory(
    {"job history", "Show what changed between revisions, dial by dial, and the trend of inspections",
     options_of({{reference_option(), database_option()}, output_options()}), run_job_history});

}  // namespace
}  // namespace cradle
