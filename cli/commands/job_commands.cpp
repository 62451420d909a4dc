#include <fmt/core.h>

#include "cli/database_option.h"
#include "cli/output.h"
#include "core/files.h"
#include "core/text.h"
#include "db/calculation.h"
#include "db/filters.h"
#include "db/history.h"
#include "db/list_report.h"

namespace cradle {
namespace {

Calculation calculation_of_argument(const Arguments& arguments, Connection& database,
                                    const NamedMachine& otherwise) {
  const std::string job = *arguments.text("JOB");
  if (!is_stored_job(job)) {
    const std::string bytes = read_file(job);
    return calculate_revision(bytes, job, named_machine(arguments).value_or(otherwise));
  }
  const Revision earlier = load_revision(database, read_job_reference(job));
  if (const auto machine = named_machine(arguments))
    return calculate_revision(earlier.job_text, job, *machine);
  return calculation_of(earlier);
}

ExitCode report_saved(const Arguments& arguments, Connection& database, const JobReference& saved) {
  const Revision revision = load_revision(database, saved);
  print_warnings(warnings_on(summary_sheet_of(revision)));
  write_answer(arguments, standing_json(revision),
               fmt::format("Saved {} as @{}.{}{}", in_quotes(revision.facts.name), saved.job, revision.number,
                           revision.verified ? "" : ", NOT VERIFIED. Its summary says why."));
  return revision.verified ? kDone : kNotMet;
}

ExitCode run_job_add(const Arguments& arguments) {
  Database database(database_path(arguments));
  const Calculation calculation = calculation_of_argument(arguments, database, built_in_machine());
  return report_saved(arguments, database, {add_job(database, calculation, authorship_of(arguments)), 1});
}

ExitCode run_job_revise(const Arguments& arguments) {
  Database database(database_path(arguments));
  const Revision base = load_revision(database, reference_of(arguments));
  const Calculation calculation = calculation_of_argument(arguments, database, base.machine);
  const std::int64_t number =
      revise_job(database, base.job.id, base.number, calculation, authorship_of(arguments));
  return report_saved(arguments, database, {base.job.id, number});
}

ExitCode run_job_release(const Arguments& arguments) {
  Database database(database_path(arguments));
  JobReference reference = reference_of(arguments);
  reference.revision = load_revision(database, reference).number;
  release_revision(database, reference, authorship_of(arguments).author);
  write_answer(arguments, standing_json(load_revision(database, reference)),
               fmt::format("Released @{}.{}", reference.job, *reference.revision));
  return kDone;
}

template <bool kArchived>
ExitCode run_job_archive(const Arguments& arguments) {
  Database database(database_path(arguments));
  const std::int64_t job = reference_of(arguments).job;
  set_archived(database, job, kArchived, authorship_of(arguments).author);
  write_answer(arguments, standing_json(load_revision(database, {job})),
               fmt::format("{} @{}", kArchived ? "Archived" : "Restored", job));
  return kDone;
}

std::string option_for_query_key(const std::string& key) { return "--" + replaced(key, "_", "-"); }

std::vector<Option> query_options() {
  std::vector<Option> options;
  for (const QueryField& field : query_fields()) {
    options.push_back({option_for_query_key(field.key), field.example, field.help});
  }
  options.push_back({"--near", "JOB", "Proven jobs, nearest first to this job file or stored job"});
  return options;
}

ExitCode run_job_list(const Arguments& arguments) {
  JobQuery query = read_query(
      [&](const std::string& key) { return arguments.text(option_for_query_key(key)).value_or(""); });
  Database database(database_path(arguments));
  if (const auto near = arguments.text("--near")) {
    query.near = is_stored_job(*near) ? load_revision(database, read_job_reference(*near)).facts
                                      : facts_of_job_file(read_file(*near), *near);
  }
  const FoundJobs found = find_jobs(database, query);
  write_report(arguments, list_report(query, found));
  if (found.more && output_format(arguments) == Format::csv) {
    print_warnings({"More jobs match than are on this page. Raise --limit, or ask for the next --page."});
  }
  return kDone;
}

ExitCode run_job_show(const Arguments& arguments) {
  Database database(database_path(arguments));
  const Revision revision = load_revision(database, reference_of(arguments));
  if (const auto number = arguments.whole("--inspection", 1, 1'000'000'000)) {
    write_report(arguments,
                 load_findings(database, load_inspection(database, revision.job.id, *number)).sheet);
  } else if (const auto file =
                 arguments.read("--file", [&](const std::string& kind) { return file_of(revision, kind); })) {
    write_output(arguments, *file);
  } else {
    write_report(arguments, revision_report(revision));
  }
  return kDone;
}

ExitCode run_job_history(const Arguments& arguments) {
  Database database(database_path(arguments));
  write_report(arguments, history_report(history_of(database, reference_of(arguments).job)));
  return kDone;
}

std::vector<Option> saving_options() {
  return options_of({{{"JOB", "", "A job file, or a stored revision to copy, such as @12.2", true},
                      {"--machine", "FILE|NAME", "A machine file, or a stored machine"},
                      reason_option()},
                     change_options()});
}

const CommandEntry kJobGroup({"job", "Keep jobs, with their revisions and inspections, in the database"});
const CommandEntry kJobAdd({"job add", "Calculate a job and store it as revision 1", saving_options(),
                            run_job_add});
const CommandEntry kJobRevise(
    {"job revise", "Store a new revision. Name the one that you started from, and you are told of any newer",
     options_of({{reference_option()}, saving_options()}), run_job_revise});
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
