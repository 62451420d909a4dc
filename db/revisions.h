#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "db/catalogue.h"
#include "db/machines.h"
#include "summaries/render/report.h"

namespace cradle {

/// "@12" is job 12 at its latest revision, and "@12.3" its revision 3.
struct JobReference {
  std::int64_t job = 0;
  std::optional<std::int64_t> revision;
};

/// The @ may be left out.
JobReference read_job_reference(std::string_view typed);

/// All that a revision keeps of a calculation.
struct Calculation {
  std::string job_text;
  /// The job with every calculated setting given, from which any later release regenerates the same flanks.
  std::string pinned_text;
  NamedMachine machine;
  JobFacts facts;
  bool verified = false;
  Report summary_sheet;
  Report blank_sheet;
};

struct Authorship {
  std::string author;
  std::string reason;
  /// The inspection that the revision corrects.
  std::optional<std::int64_t> inspection;
};

/// A release, or the job's being archived or restored.
struct JobEvent {
  std::string action;
  std::int64_t revision = 0;
  std::string author;
  std::string created_at;
};

struct Revision {
  /// The job as it stands today.
  Listing job;
  std::int64_t number = 0;
  std::string created_at;
  Authorship made;
  std::string program_version;
  bool verified = false;
  /// Also where a later release has superseded it.
  std::optional<JobEvent> release;
  JobFacts facts;
  std::string job_text;
  std::string pinned_text;
  NamedMachine machine;
  /// For `sheet_from`, which is too slow to call on every load.
  std::string summary_sheet;
  std::string blank_sheet;

  /// "released" for the one in force, which a newer draft does not displace; else "draft" for the latest;
  /// else "superseded".
  [[nodiscard]] std::string status() const;
};

/// Returns the new job's id. Its revision is 1.
std::int64_t add_job(Connection& database, const Calculation& calculation, const Authorship& made);

/// Returns the new revision's number. Throws Conflict, and stores nothing, if `base` is no longer the latest.
std::int64_t revise_job(Connection& database, std::int64_t job, std::int64_t base,
                        const Calculation& calculation, const Authorship& made);

/// Throws Conflict unless the revision passed its verification and is no older than the one in force.
void release_revision(Connection& database, const JobReference& reference, const std::string& author);

void set_archived(Connection& database, std::int64_t job, bool archived, const std::string& author);

/// Throws Conflict if the job is archived.
void require_in_use(const Listing& job);

/// Throws Conflict, saying who was first, unless `base` is the latest revision of a job in use.
void require_latest(Connection& database, std::int64_t job, std::int64_t base);

Revision load_revision(Connection& database, const JobReference& reference);

/// For going back to a revision: its files and sheets as they are, to be saved again.
Calculation calculation_of(const Revision& revision);

/// The revision's "job" file as typed, its "pinned" one, or its "machine" file.
std::string file_of(const Revision& revision, const std::string& kind);

std::vector<JobEvent> events_of(Connection& database, std::int64_t job);

/// Marks a report made from a revision with the job, revision and status.
Report stamped(Report report, const Revision& revision);

std::vector<std::string> warnings_on(const Report& sheet);

/// The stored sheets, stamped. Nothing is calculated again.
Report summary_sheet_of(const Revision& revision);
Report blank_sheet_of(const Revision& revision);

}  // namespace cradle
