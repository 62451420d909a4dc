#include "db/rechecks.h"

#include "core/diagnostic_json.h"
#include "core/json.h"
#include "core/version.h"

namespace cradle {
namespace {

std::vector<JobReference> references_in(const std::vector<Record>& rows) {
  std::vector<JobReference> references;
  references.reserve(rows.size());
  for (const Record& row : rows)
    references.push_back({.job = row.whole("job"), .revision = row.whole("revision")});
  return references;
}

}  // namespace

void queue_rechecks(Connection& database, std::int64_t job, std::int64_t first_revision) {
  database.run(
      "INSERT OR IGNORE INTO rechecks (job, revision) SELECT job, number FROM revisions "
      "WHERE job = ? AND number >= ? AND verified AND coalesce(iif(json_valid(summary), "
      "summary ->> '$.verification.edition', NULL), 1) < ?",
      {job, first_revision, std::int64_t{kChecksEdition}});
}

std::optional<std::vector<FailedCheck>> failures_today(Connection& database, std::int64_t job,
                                                       std::int64_t revision) {
  const auto row =
      database.row("SELECT failures FROM rechecks WHERE job = ? AND revision = ?", {job, revision});
  std::vector<FailedCheck> failures;
  if (!row) return failures;
  if (row->is_null("failures")) return std::nullopt;
  for (const Json& check : Json::parse(row->text("failures")).items()) {
    // An earlier release stored only the name, and the detail as plain text.
    const Json whole = check["whole_detail"];
    failures.push_back({check["name"].string(), diagnostic_from(whole.is_null() ? check["detail"] : whole),
                        check["code"].is_null() ? "" : check["code"].string()});
  }
  return failures;
}

void store_failures_today(Connection& database, std::int64_t job, std::int64_t revision,
                          const std::vector<FailedCheck>& failures) {
  Json checks = Json::array();
  for (const FailedCheck& check : failures)
    checks.add(Json::object()
                   .set("name", check.name)
                   .set("detail", check.detail.worded())
                   .set("code", check.code)
                   .set("whole_detail", stored_diagnostic(check.detail)));
  database.write([&] {
    if (failures.empty()) {
      database.run("DELETE FROM rechecks WHERE job = ? AND revision = ?", {job, revision});
    } else {
      database.run("UPDATE rechecks SET failures = ? WHERE job = ? AND revision = ?",
                   {checks.dump(0), job, revision});
    }
  });
}

std::vector<JobReference> released_rechecks(Connection& database, Rechecked which, std::int64_t limit) {
  return references_in(
      database.rows("SELECT job, r.revision FROM rechecks r CROSS JOIN listings l ON l.id = r.job "
                    "AND l.released_revision = r.revision WHERE NOT archived AND (failures IS NULL) = ? "
                    "ORDER BY job DESC LIMIT ?",
                    {std::int64_t{which == Rechecked::waiting}, limit}));
}

std::vector<JobReference> waiting_rechecks(Connection& database, std::int64_t limit) {
  return references_in(
      database.rows("SELECT job, revision FROM rechecks WHERE failures IS NULL LIMIT ?", {limit}));
}

}  // namespace cradle
