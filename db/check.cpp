#include "db/check.h"

#include "core/error.h"
#include "db/catalogue.h"
#include "db/history.h"

namespace cradle {
namespace {

const Message<Text> kSqliteIntegrityFault{"sqlite-integrity-fault", "SQLite: {}"};
const Message<Text, Text> kRowReferenceBroken{"row-reference-broken",
                                              "A row of {} refers to a missing row of {}."};
const Message<Text> kProvenIndexFault{"proven-index-fault", "The index of proven jobs: {}"};
const Message<> kSearchIndexWrong{
    "search-index-wrong", "The search index does not agree with the jobs, so a search may miss some."};
const Message<Count, Text, Count> kHistoryEntryMissing{"history-entry-missing", "Job {}: {} {} is missing."};
const Message<Count, Text, Count> kHistoryEntryAltered{"history-entry-altered",
                                                       "Job {}: {} {} is not as it was written."};
const Message<Count> kListingWrong{"listing-wrong", "Job {}: its listing does not agree with its history."};
const Message<> kDatabaseCheckCutShort{"database-check-cut-short",
                                       "The damage kept the rest of the file from being read."};

constexpr std::size_t kMostFaults = 100;

void check_pages(Connection& database, Diagnostics& faults) {
  for (const Record& row : database.rows("PRAGMA integrity_check")) {
    if (row.text("integrity_check") != "ok")
      faults.push_back(kSqliteIntegrityFault(row.text("integrity_check")));
  }
  for (const Record& row : database.rows("SELECT DISTINCT \"table\", parent FROM pragma_foreign_key_check")) {
    faults.push_back(kRowReferenceBroken(row.text("table"), row.text("parent")));
  }
  const std::string shapes =
      database.rows("SELECT rtreecheck('proven_shapes') AS shapes").at(0).text("shapes");
  if (shapes != "ok") faults.push_back(kProvenIndexFault(shapes));
}

void check_search_index(Connection& database, Diagnostics& faults) {
  try {
    if (words_indexed_truly(database)) return;
  } catch (const Overtaken&) {
    throw;
  } catch (const SystemError&) {
    // An index that cannot be read finds nothing.
  }
  faults.push_back(kSearchIndexWrong());
}

void check_job(Connection& database, std::int64_t job, Diagnostics& faults) {
  for (const HistoryTable* history : all_history_tables()) {
    const std::int64_t count = entry_count(database, *history, job);
    for (std::int64_t number = 1; number <= count && faults.size() < kMostFaults; ++number) {
      try {
        load_entry(database, *history, job, number);
      } catch (const NotFound&) {
        faults.push_back(kHistoryEntryMissing(job, history->noun, number));
      } catch (const Damaged&) {
        faults.push_back(kHistoryEntryAltered(job, history->noun, number));
      }
    }
  }
  try {
    if (listed_truly(database, job)) return;
  } catch (const InputError&) {
    // The latest revision's facts cannot be read, so they cannot agree.
  }
  faults.push_back(kListingWrong(job));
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
    soundness.faults.push_back(kDatabaseCheckCutShort());
  }
  if (soundness.faults.size() > kMostFaults) soundness.faults.resize(kMostFaults);
  return soundness;
}

}  // namespace cradle
