#include "db/revisions.h"

#include <fmt/core.h>

#include <charconv>

#include "core/digest.h"
#include "core/text.h"
#include "core/times.h"
#include "core/version.h"
#include "core/words.h"
#include "db/errors.h"
#include "db/ledger.h"
#include "summaries/render/stored_sheet.h"

namespace cradle {
namespace {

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
           {"summary", calculation.summary_sheet.data.dump(0)},
           {"summary_sheet", sheet_text(calculation.summary_sheet)},
           {"blank_sheet", sheet_text(calculation.blank_sheet)}}};
}

void record_event(Connection& database, std::int64_t job, std::int64_t revision, const std::string& action,
                  const std::string& author) {
  append_entry(database, event_ledger(), job,
               {{{"revision", revision},
                 {"created_at", stored_time()},
                 {"author", one_line(author, "author")},
                 {"action", action}}});
  relist(database, job);
}

std::string status_line(const Revision& revision) {
  std::string line = fmt::format("Job {}, revision {}, ", revision.job.id, revision.number);
  if (revision.status() != "released" || !revision.release) return line + upper_case(revision.status());
  return line + fmt::format("RELEASED {} by {}", revision.release->created_at.substr(0, 10),
                            revision.release->author);
}

}  // namespace

JobReference read_job_reference(std::string_view typed) {
  std::string_view text = trimmed(typed);
  if (text.starts_with('@')) text.remove_prefix(1);
  const auto count_in = [&](std::string_view digits) {
    std::int64_t count = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), count);
    if (error != std::errc() || end != digits.data() + digits.size() || count < 0) {
      throw InputError(in_quotes(typed) + " is not a stored job. Write @12, or @12.3 for its revision 3.");
    }
    return count;
  };
  const std::size_t point = text.find('.');
  if (point == std::string_view::npos) return {count_in(text)};
  return {count_in(text.substr(0, point)), count_in(text.substr(point + 1))};
}

std::string Revision::status() const {
  if (number == job.released_revision) return "released";
  return number == job.revision ? "draft" : "superseded";
}

void require_in_use(const Listing& job) {
  if (job.status == "archived") throw Conflict(fmt::format("Job {} is archived. Restore it first.", job.id));
}

void require_latest(Connection& database, std::int64_t job, std::int64_t base) {
  const Listing listing = listing_of(database, job);
  require_in_use(listing);
  if (listing.revision != base) {
    const Record latest = load_entry(database, revision_ledger(), job, listing.revision);
    throw Conflict(fmt::format(
        "Your change starts from revision {1} of job {0}, but {3} saved revision {2} at {4} ({5}). Nothing "
        "was saved. Look at revision {2}, then make your change to that.",
        job, base, listing.revision, latest.text("author"), shown_time(latest.text("created_at")),
        latest.text("reason").empty() ? "no reason given" : latest.text("reason")));
  }
}

std::int64_t add_job(Connection& database, const Calculation& calculation, const Authorship& made) {
  const Record entry = revision_entry(calculation, made);
  std::int64_t job = 0;
  database.write([&] {
    database.run("INSERT INTO jobs (uid) VALUES (?)", {random_hex(16)});
    job = database.whole("SELECT last_insert_rowid()");
    append_entry(database, revision_ledger(), job, entry);
    relist(database, job);
  });
  return job;
}

std::int64_t revise_job(Connection& database, std::int64_t job, std::int64_t base,
                        const Calculation& calculation, const Authorship& made) {
  const Record entry = revision_entry(calculation, made);
  database.write([&] {
    require_latest(database, job, base);
    if (made.inspection) load_entry(database, inspection_ledger(), job, *made.inspection);
    append_entry(database, revision_ledger(), job, entry);
    relist(database, job);
  });
  return base + 1;
}

void release_revision(Connection& database, const JobReference& reference, const std::string& author) {
  database.write([&] {
    const Revision revision = load_revision(database, reference);
    require_in_use(revision.job);
    const std::string name = fmt::format("Revision {} of job {}", revision.number, reference.job);
    if (!revision.verified) {
      throw Conflict(name +
                     " is not verified, so it cannot be released. Its summary says which check failed.");
    }
    const std::int64_t in_force = revision.job.released_revision.value_or(0);
    if (revision.number < in_force) {
      throw Conflict(fmt::format(
          "{} is superseded by released revision {}. To go back to it, save it as a new revision.", name,
          in_force));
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
    const Record entry = load_entry(database, revision_ledger(), job.id, number);
    revision = {.job = job,
                .number = number,
                .created_at = entry.text("created_at"),
                .made = {entry.text("author"), entry.text("reason"), entry.whole_or_null("inspection")},
                .program_version = entry.text("program_version"),
                .verified = entry.whole("verified") != 0,
                .facts = facts_from(Json::parse(entry.text("facts"))),
                .job_text = entry.text("job_text"),
                .pinned_text = entry.text("pinned_text"),
                .machine = {entry.text("machine_name"), entry.text("machine_text")},
                .summary_sheet = entry.text("summary_sheet"),
                .blank_sheet = entry.text("blank_sheet")};
    for (const JobEvent& event : events_of(database, job.id)) {
      if (event.action == "release" && event.revision == number) revision.release = event;
    }
  });
  return revision;
}

Calculation calculation_of(const Revision& revision) {
  return {revision.job_text,
          revision.pinned_text,
          revision.machine,
          revision.facts,
          revision.verified,
          sheet_from(revision.summary_sheet),
          sheet_from(revision.blank_sheet)};
}

std::string file_of(const Revision& revision, const std::string& kind) {
  const std::string word = lower_case(trimmed(kind));
  if (word == "job") return revision.job_text;
  if (word == "pinned") return revision.pinned_text;
  if (word == "machine") return revision.machine.text;
  throw InputError(in_quotes(kind) + " is not one of a revision's files. Use job, pinned or machine.");
}

Report stamped(Report report, const Revision& revision) {
  report.identity.push_back(status_line(revision));
  std::vector<std::string> marks;
  if (revision.job.status == "archived") marks.emplace_back("ARCHIVED");
  if (!revision.release) marks.emplace_back("DRAFT");
  if (revision.status() == "superseded") {
    const std::int64_t in_force = revision.job.released_revision.value_or(0);
    marks.push_back(fmt::format("SUPERSEDED by revision {}",
                                in_force > revision.number ? in_force : revision.job.revision));
  }
  if (!marks.empty()) report.stamps.push_back(joined(marks, " - "));
  if (report.data.is_object()) {
    report.data.set("id", revision.job.id).set("revision", revision.number).set("status", revision.status());
  }
  return report;
}

std::vector<std::string> warnings_on(const Report& sheet) {
  std::vector<std::string> warnings;
  if (!sheet.data["warnings"].is_array()) return warnings;
  for (const Json& warning : sheet.data["warnings"].items()) warnings.push_back(warning.string());
  return warnings;
}

Report summary_sheet_of(const Revision& revision) {
  return stamped(sheet_from(revision.summary_sheet), revision);
}

Report blank_sheet_of(const Revision& revision) {
  return stamped(sheet_from(revision.blank_sheet), revision);
}

}  // namespace cradle
