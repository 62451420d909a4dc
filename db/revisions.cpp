#include "db/revisions.h"

#include "core/digest.h"
#include "core/error.h"
#include "core/text.h"
#include "core/times.h"
#include "core/version.h"
#include "core/words.h"
#include "db/catalogue.h"
#include "db/history.h"
#include "db/job_machines.h"
#include "db/rechecks.h"

namespace cradle {
namespace {

const Message<Count, Count, Count, Text, Text, Text> kRevisionOvertaken{
    "revision-overtaken",
    "Your change starts from revision {1} of job {0}, but {3} saved revision {2} at {4} ({5}). Nothing was "
    "saved.",
    "Look at revision {2}, then make your change to that."};
const Message<Count, Count> kReleaseNotVerified{
    "release-not-verified", "Revision {} of job {} is not verified, so it cannot be released.",
    "Its summary says which check failed."};
const Message<Count, Count, Count> kReleaseSuperseded{
    "release-superseded", "Revision {} of job {} is superseded by released revision {}.",
    "To go back to it, save it as a new revision."};

Record revision_entry(const Calculation& calculation, const Authorship& made) {
  return {{{"created_at", stored_time()},
           {"author", one_line(made.author, "author")},
           {"reason", one_line(made.reason, "reason", kMostReasonCharacters)},
           {"program_version", std::string(program_version())},
           {"verified", std::int64_t{calculation.verified}},
           {"inspection", or_null(made.inspection)},
           {"machine_name", one_line(calculation.machine.name, "machine")},
           {"facts", facts_json(calculation.facts).dump(0)},
           {"job_text", calculation.job_text},
           {"pinned_text", calculation.pinned_text},
           {"machine_text", calculation.machine.text},
           {"summary", calculation.summary},
           {"summary_sheet", calculation.summary_sheet},
           {"blank_sheet", calculation.blank_sheet}}};
}

/// A calculation that says nothing else has both members on the machine that it names.
RevisionUses uses_or_machine(const Calculation& calculation) {
  RevisionUses uses = calculation.uses;
  for (MachineInUse* use : {&uses.pinion, &uses.gear}) {
    if (use->machine.name.empty()) use->machine = calculation.machine;
  }
  return uses;
}

Calculation calculation_from(const Record& entry) {
  return {.job_text = entry.text("job_text"),
          .pinned_text = entry.text("pinned_text"),
          .machine = {.name = entry.text("machine_name"), .text = entry.text("machine_text")},
          .facts = facts_from(Json::parse(entry.text("facts"))),
          .verified = entry.whole("verified") != 0,
          .summary = entry.text("summary"),
          .summary_sheet = entry.text("summary_sheet"),
          .blank_sheet = entry.text("blank_sheet")};
}

void record_event(Connection& database, std::int64_t job, std::int64_t revision, const std::string& action,
                  const std::string& author) {
  append_entry(database, event_history(), job,
               {{{"revision", revision},
                 {"created_at", stored_time()},
                 {"author", one_line(author, "author")},
                 {"action", action}}});
  relist(database, job);
}

}  // namespace

void require_latest(Connection& database, std::int64_t job, std::int64_t base) {
  const Listing listing = listing_of(database, job);
  require_in_use(listing);
  if (listing.revision != base) {
    const Record latest = load_entry(database, revision_history(), job, listing.revision);
    throw Conflict(kRevisionOvertaken(
        job, base, listing.revision, latest.text("author"), shown_time(latest.text("created_at")),
        latest.text("reason").empty() ? "no reason given" : latest.text("reason")));
  }
}

std::int64_t add_job(Connection& database, const Calculation& calculation, const Authorship& made) {
  Record entry = revision_entry(calculation, made);
  std::int64_t job = 0;
  database.write([&] {
    database.run("INSERT INTO jobs (uid) VALUES (?)", {random_hex(16)});
    job = database.whole("SELECT last_insert_rowid()");
    entry.values["uses"] = stored_uses(database, uses_or_machine(calculation));
    append_entry(database, revision_history(), job, entry);
    queue_rechecks(database, job, 1);
    relist(database, job);
  });
  return job;
}

std::int64_t revise_job(Connection& database, std::int64_t job, std::int64_t base,
                        const Calculation& calculation, const Authorship& made) {
  Record entry = revision_entry(calculation, made);
  database.write([&] {
    require_latest(database, job, base);
    if (made.inspection) load_entry(database, inspection_history(), job, *made.inspection);
    entry.values["uses"] = stored_uses(database, uses_or_machine(calculation));
    append_entry(database, revision_history(), job, entry);
    queue_rechecks(database, job, base + 1);
    relist(database, job);
  });
  return base + 1;
}

void release_revision(Connection& database, const JobReference& reference, const std::string& author) {
  database.write([&] {
    const Revision revision = load_revision(database, reference);
    require_in_use(revision.job);

    if (!revision.verified) {
      throw Conflict(kReleaseNotVerified(revision.number, reference.job));
    }
    const std::int64_t in_force = revision.job.released_revision.value_or(0);
    if (revision.number < in_force) {
      throw Conflict(kReleaseSuperseded(revision.number, reference.job, in_force));
    }
    if (revision.number > in_force) record_event(database, reference.job, revision.number, "release", author);
  });
}

void set_archived(Connection& database, std::int64_t job, bool archived, const std::string& author) {
  database.write([&] {
    const Listing listing = listing_of(database, job);
    if ((listing.status == "archived") == archived) return;
    record_event(database, job, listing.revision, archived ? "archive" : "restore", author);
  });
}

std::vector<JobEvent> events_of(Connection& database, std::int64_t job) {
  std::vector<JobEvent> events;
  for (const Record& row : database.rows("SELECT * FROM events WHERE job = ? ORDER BY number", {job})) {
    events.push_back({row.text("action"), row.whole("revision"), row.text("author"), row.text("created_at")});
  }
  return events;
}

Revision load_revision(Connection& database, const JobReference& reference) {
  Revision revision;
  database.read([&] {
    const Listing job = listing_of(database, reference.job);
    const std::int64_t number = reference.revision.value_or(job.revision);
    const Record entry = load_entry(database, revision_history(), job.id, number);
    revision = {calculation_from(entry)};
    revision.uses = uses_of(database, job.id, number);
    revision.job = job;
    revision.number = number;
    revision.created_at = entry.text("created_at");
    revision.made = {.author = entry.text("author"),
                     .reason = entry.text("reason"),
                     .inspection = entry.whole_or_null("inspection")};
    revision.program_version = entry.text("program_version");
    for (const JobEvent& event : events_of(database, job.id)) {
      if (event.action == "release" && event.revision == number) revision.release = event;
    }
  });
  return revision;
}

}  // namespace cradle
