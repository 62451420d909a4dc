#include <fmt/core.h>

#include "cli/database_option.h"
#include "cli/output.h"
#include "cli/user_wording.h"
#include "core/files.h"
#include "core/text.h"
#include "service/call.h"
#include "shop/admin/backup.h"
#include "shop/jobs/transfer.h"

namespace cradle {
namespace {

const Message<Diagnostic, Count> kImportedSheetOutOfDate{
    "imported-sheet-out-of-date", "Its sheet is out of date here. {0}",
    "Move it with cradle job refresh @{1} --machine NAME or, if that machine is one of yours, say so with "
    "cradle job claim @{1} --machine NAME."};
const Message<> kBackupNameMissing{"backup-name-missing", "Name the backup: cradle job backup backup.db"};
const Message<> kCheckFoundDamage{
    "check-found-damage", "the database is damaged.",
    "Keep the file, go back to a backup, and bring over later jobs with job export and job import."};

ExitCode run_job_export(const Arguments& arguments) {
  Shop shop(database_path(arguments));
  write_output(arguments, export_job(shop, reference_of(arguments).job));
  return kDone;
}

ExitCode run_job_import(const Arguments& arguments) {
  const std::string path = *arguments.text("FILE");
  const std::string bytes = read_file(path, kMostExportBytes);
  Shop shop(database_path(arguments));
  const Imported imported = import_job(shop, bytes, path, arguments.has("--copy"));
  if (!imported.out_of_date.empty())
    print_warnings({kImportedSheetOutOfDate(in_one(imported.out_of_date), imported.job)});
  write_answer(arguments, imported_json(imported),
               imported.is_new
                   ? fmt::format("Imported as @{}.{}", imported.job, imported.revision)
                   : fmt::format("This is @{}, which was here already. Entries added to its history: {}",
                                 imported.job, imported.entries_added));
  return kDone;
}

ExitCode run_job_backup(const Arguments& arguments) {
  const std::optional<std::string> destination = arguments.text(arguments.has("FILE") ? "FILE" : "--output");
  if (!destination) throw InputError(kBackupNameMissing());
  Shop shop(database_path(arguments));
  back_up(shop, *destination);
  fmt::print(stderr, "Copied {} to {}\n", shop.path(), *destination);
  return kDone;
}

ExitCode run_job_check(const Arguments& arguments) {
  Shop shop(database_path(arguments));
  const Soundness found = check_database(shop);
  const bool sound = found.faults.empty();
  write_answer(arguments,
               Json::object()
                   .set("sound", sound)
                   .set("jobs", found.jobs)
                   .set("revisions", found.revisions)
                   .set("inspections", found.inspections)
                   .set("faults", sentences_json(found.faults)),
               sound ? fmt::format("{} is sound. Jobs: {}, revisions: {}, inspections: {}", shop.path(),
                                   found.jobs, found.revisions, found.inspections)
                     : joined(worded(found.faults, user_wording()), "\n"));
  if (sound) return kDone;
  throw SystemError(kCheckFoundDamage().at(shop.path()));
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
