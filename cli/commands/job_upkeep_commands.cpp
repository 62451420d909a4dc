#include <fmt/core.h>

#include <filesystem>

#include "cli/database_option.h"
#include "cli/output.h"
#include "core/files.h"
#include "core/text.h"
#include "db/check.h"
#include "db/transfer.h"

namespace cradle {
namespace {

/// A mistyped name must not give a sound check, or a backup, of a new empty database.
std::string existing_database_path(const Arguments& arguments) {
  std::string path = database_path(arguments);
  std::error_code missing;
  if (!std::filesystem::exists(path, missing)) throw InputError(path + ": there is no such database.");
  return path;
}

ExitCode run_job_export(const Arguments& arguments) {
  Database database(database_path(arguments));
  write_output(arguments, export_job(database, reference_of(arguments).job));
  return kDone;
}

ExitCode run_job_import(const Arguments& arguments) {
  const std::string path = *arguments.text("FILE");
  const std::string bytes = read_file(path, kMostExportBytes);
  Database database(database_path(arguments));
  const Imported imported = import_job(database, bytes, path, arguments.has("--copy"));
  write_answer(arguments, imported_json(imported),
               imported.is_new
                   ? fmt::format("Imported as @{}.{}", imported.job, imported.revision)
                   : fmt::format("This is @{}, which was here already. Entries added to its history: {}",
                                 imported.job, imported.entries_added));
  return kDone;
}

ExitCode run_job_backup(const Arguments& arguments) {
  const std::optional<std::string> destination = arguments.text(arguments.has("FILE") ? "FILE" : "--output");
  if (!destination) throw InputError("Name the backup: cradle job backup backup.db");
  Database database(existing_database_path(arguments));
  back_up(database, *destination);
  fmt::print(stderr, "Copied {} to {}\n", database.path(), *destination);
  return kDone;
}

ExitCode run_job_check(const Arguments& arguments) {
  Database database(existing_database_path(arguments));
  const Soundness found = check_database(database);
  const bool sound = found.faults.empty();
  write_answer(arguments,
               Json::object()
                   .set("sound", sound)
                   .set("jobs", found.jobs)
                   .set("revisions", found.revisions)
                   .set("inspections", found.inspections)
                   .set("faults", found.faults),
               sound ? fmt::format("{} is sound. Jobs: {}, revisions: {}, inspections: {}", database.path(),
                                   found.jobs, found.revisions, found.inspections)
                     : joined(found.faults, "\n"));
  if (sound) return kDone;
  throw SystemError(
      database.path() +
      ": the database is damaged. Keep the file, go back to a backup, and bring over later jobs "
      "with job export and job import.");
}

const CommandEntry kJobExport({"job export",
                               "Write a job with its whole history as one JSON file",
                               {reference_option(), database_option(), output_file_option()},
                               run_job_export});
const CommandEntry kJobImport(
    {"job import", "Store an exported job, or add to it what is new",
     options_of({{{"FILE", "", "From job export", true},
                  {"--copy", "", "Make a separate job even if this one is here already"}},
                 answer_options()}),
     run_job_import});
const CommandEntry kJobBackup(
    {"job backup",
     "Copy the database, safely while others use it",
     {{"FILE", "", "The copy; or give it with -o"}, database_option(), output_file_option()},
     run_job_backup});
const CommandEntry kJobCheck({"job check", "Read the whole database and prove it sound", answer_options(),
                              run_job_check});

}  // namespace
}  // namespace cradle
