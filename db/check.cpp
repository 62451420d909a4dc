#include "db/check.h"

#include <fmt/core.h>

#include "core/error.h"
#include "db/catalogue.h"
#include "db/history.h"

namespace cradle {
namespace {

constexpr std::size_t kMostFaults = 100;

void check_pages(Connection& database, std::vector<std::string>& faults) {
  for (const Record& row : database.rows("PRAGMA integrity_check")) {
    if (row.text("integrity_check") != "ok") faults.push_back("SQLite: " + row.text("integrity_check"));
  }
  for (const Record& row : database.rows("SELECT DISTINCT \"table\", parent FROM pragma_foreign_key_check")) {
    faults.push_back(
        fmt::format("A row of {} refers to a missing row of {}.", row.text("table"), row.text("parent")));
  }
  const std::string shapes =
      database.rows("SELECT rtreecheck('proven_shapes') AS shapes").at(0).text("shapes");
  if (shapes != "ok") faults.push_back("The index of proven jobs: " + shapes);
}

void check_search_index(Connection& database, std::vector<std::string>& faults) {
  try {
    if (words_indexed_truly(database)) return;
  } catch (const Overtaken&) {
    throw;
  } catch (const SystemError&) {
    // An index that cannot be read finds nothing.
  }
  faults.emplace_back("The search index does not agree with the jobs, so a search may miss some.");
}

void check_job(Connection& database, std::int64_t job, std::vector<std::string>& faults) {
  for (const HistoryTable* history : all_history_tables()) {
    const std::int64_t count = entry_count(database, *history, job);
    for (std::int64_t number = 1; number <= count && faults.size() < kMostFaults; ++number) {
      try {
        load_entry(database, *history, job, number);
      } catch (const NotFound&) {
        faults.push_back(fmt::format("Job {}: {} {} is missing.", job, history->noun, number));
      } catch (const Damaged&) {
        faults.push_back(fmt::format("Job {}: {} {} is not as it was written.", job, history->noun, number));
      }
    }
  }
  try {
    if (listed_truly(database, job)) return;
  } catch (const InputError&) {
    // The latest revision's facts cannot be read, so they cannot agree.
  }
  faults.push_back(fmt::format("Job {}: its listing does not agree with its history.", job));
}

}  // namespace

Soundness check_database(Connection& database) {
  Soundness soundness;
  try {
    database.read([&] {
      check_pages(database, soundness.faults);
      soundness.revisions = database.whole("SELECT count(*) FROM revisions");
      soundness.inspections = database.whole("SELECT count(*) FROM inspections");
      const std::vector<Record> jobs = database.rows("SELECT id FROM jobs ORDER BY id");
      soundness.jobs = std::ssize(jobs);
      for (const Record& job : jobs) {
        if (soundness.faults.size() < kMostFaults) check_job(database, job.whole("id"), soundness.faults);
      }
      check_search_index(database, soundness.faults);
    });
  } catch (const Damaged&) {
    soundness.faults.emplace_back("The damage kept the rest of the file from being read.");
  }
  if (soundness.faults.size() > kMostFaults) soundness.faults.resize(kMostFaults);
  return soundness;
}

}  // namespace cradle
