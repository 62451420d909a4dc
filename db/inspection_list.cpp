#include "db/inspection_list.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "core/words.h"

namespace cradle {
namespace {

/// The rows of the catalogue for the job's inspections after this one.
std::vector<Record> inspection_listings(Connection& database, std::int64_t job, std::int64_t after) {
  std::vector<Record> listings;
  for (const Record& row :
       database.rows("SELECT number, created_at, member, passed, stage, lot, serial, machine_name, "
                     "iif(json_valid(result), json_object("
                     " 'checks', result -> '$.checks', 'tolerance_um', result -> '$.tolerance_um',"
                     " 'concave_um', result -> '$.flanks.concave.worst_um', 'convex_um', result -> "
                     "'$.flanks.convex.worst_um'), '{}') AS brief "
                     "FROM inspections WHERE job = ? AND number > ? ORDER BY number",
                     {job, after})) {
    listings.push_back({{{"job", job},
                         {"number", row.whole("number")},
                         {"created_at", row.text("created_at")},
                         {"member", row.text("member")},
                         {"passed", row.whole("passed")},
                         {"stage", row.text("stage")},
                         {"lot", row.text("lot")},
                         {"machine_key", machine_key(row.text("machine_name"))},
                         {"lot_key", folded(row.text("lot"))},
                         {"serial_key", folded(row.text("serial"))},
                         {"brief", row.text("brief")}}});
  }
  return listings;
}

std::string inspection_select(const char* more_columns) {
  return fmt::format(
      "SELECT l.job, l.number, l.stage, l.lot, l.brief, i.revision, i.created_at, i.author, i.member, "
      "i.serial, i.machine_name, "
      " i.scan_name, i.scan_sha256, i.passed, i.measures, "
      " (SELECT min(number) FROM revisions r WHERE r.job = i.job AND r.inspection = i.number) AS "
      "corrected_in{} "
      "FROM listed_inspections l CROSS JOIN inspections i ON i.job = l.job AND i.number = l.number WHERE ",
      more_columns);
}

InspectionRecord inspection_from(const Record& row) {
  return {.number = row.whole("number"),
          .created_at = row.text("created_at"),
          .part = {.job = row.whole("job"),
                   .revision = row.whole("revision"),
                   .member = row.text("member"),
                   .serial = row.text("serial"),
                   .machine = row.text("machine_name"),
                   .scan_name = row.text("scan_name"),
                   .scan_sha256 = row.text("scan_sha256"),
                   .author = row.text("author"),
                   .stage = row.text("stage"),
                   .lot = row.text("lot")},
          .passed = row.whole("passed") != 0,
          .measures = measures_from(Json::parse(row.text("measures"))),
          .corrected_in = row.whole_or_null("corrected_in"),
          .brief = row.text("brief")};
}

struct InspectionTests {
  std::string sql = "1";
  std::vector<Value> values;

  void add(const std::string& test, const Value& value) {
    sql += " AND " + test;
    values.push_back(value);
  }
  void add_any_of(const std::string& column, const std::vector<Value>& choices) {
    sql +=
        fmt::format(" AND {} IN ({})", column, joined(std::vector<std::string>(choices.size(), "?"), ", "));
    values.insert(values.end(), choices.begin(), choices.end());
  }
};

/// Member, verdict and stage have sixteen combinations. With each one named, SQLite reads from each only as
/// much as may reach the page, however rare the combination is.
void test_kinds(const InspectionQuery& query, InspectionTests& tests) {
  const auto texts = [](const auto& words) {
    std::vector<Value> values;
    values.reserve(words.size());
    for (const std::string_view word : words) values.emplace_back(std::string(word));
    return values;
  };
  tests.add_any_of("member",
                   query.member.empty() ? texts(kInspectedMembers) : std::vector<Value>{query.member});
  tests.add_any_of("passed", query.passed ? std::vector<Value>{std::int64_t{*query.passed}}
                                          : std::vector<Value>{std::int64_t{0}, std::int64_t{1}});
  tests.add_any_of("stage", query.stage.empty() ? texts(kInspectedStages) : std::vector<Value>{query.stage});
}

const char* index_for(const InspectionQuery& query) {
  if (!query.serial.empty()) return "serial";
  if (!query.lot.empty()) return "lot";
  if (query.job) return "job";
  if (!query.machine.empty()) return "machine";
  return query.member.empty() && !query.passed && query.stage.empty() ? "date" : "kind";
}

}  // namespace

void list_inspections(Connection& database, std::int64_t job) {
  const std::int64_t listed =
      database.whole("SELECT max(number) FROM listed_inspections WHERE job = ?", {job});
  for (const Record& row : inspection_listings(database, job, listed))
    database.put("INSERT", "listed_inspections", row);
}

bool inspections_listed_truly(Connection& database, std::int64_t job) {
  return std::ranges::equal(
      inspection_listings(database, job, 0),
      database.rows("SELECT * FROM listed_inspections WHERE job = ? ORDER BY number", {job}),
      [](const Record& derived, const Record& listed) {
        return std::ranges::all_of(derived.values, [&](const auto& cell) {
          return derived.text(cell.first) == listed.text(cell.first);
        });
      });
}

std::vector<InspectionRecord> listed_inspections(Connection& database, const std::string& where,
                                                 const std::vector<Value>& values) {
  std::vector<InspectionRecord> inspections;
  for (const Record& row : database.rows(inspection_select("") + where, values))
    inspections.push_back(inspection_from(row));
  return inspections;
}

FoundInspections find_inspections(Connection& database, const InspectionQuery& query) {
  InspectionTests tests;
  test_kinds(query, tests);
  if (query.job) tests.add("job = ?", *query.job);
  if (!query.from.empty()) tests.add("created_at >= ?", query.from);
  if (!query.before.empty()) tests.add("created_at < ?", query.before);
  if (!query.machine.empty()) tests.add("machine_key = ?", machine_key(query.machine));
  if (!query.lot.empty()) tests.add("lot_key = ?", folded(query.lot));
  if (!query.serial.empty()) tests.add("serial_key = ?", folded(query.serial));
  const std::vector<Record> rows = database.rows(
      inspection_select(
          ", (SELECT facts FROM revisions r WHERE r.job = i.job AND r.number = i.revision) AS facts") +
          fmt::format(
              "l.id IN (SELECT id FROM listed_inspections INDEXED BY inspections_by_{} WHERE {} "
              "ORDER BY created_at DESC, id DESC LIMIT {} OFFSET {}) ORDER BY l.created_at DESC, l.id DESC",
              index_for(query), tests.sql, query.limit + 1, (query.page - 1) * query.limit),
      tests.values);
  FoundInspections found{.more = std::ssize(rows) > query.limit};
  for (const Record& row : rows) {
    const Json facts = Json::parse(row.text("facts"));
    found.inspections.push_back(
        {inspection_from(row), facts["name"].string(), facts["part_number"].string()});
  }
  if (found.more) found.inspections.pop_back();
  return found;
}

std::vector<InspectedMachine> inspected_machines(Connection& database) {
  std::vector<InspectedMachine> machines;
  for (const Record& row : database.rows(
           "SELECT i.machine_name, m.last, coalesce(s.changed_at || s.error, '') AS saved "
           "FROM (SELECT machine_key, max(id) AS last FROM listed_inspections GROUP BY machine_key) m "
           "JOIN listed_inspections l ON l.id = m.last JOIN inspections i USING (job, number) "
           "LEFT JOIN standing_errors s ON s.machine_key = m.machine_key ORDER BY m.machine_key")) {
    machines.push_back(
        {.name = row.text("machine_name"), .stamp = row.text("last") + " " + row.text("saved")});
  }
  return machines;
}

std::vector<MachineEvidence> evidence_for(Connection& database, const std::string& machine,
                                          const std::string& from) {
  std::vector<MachineEvidence> all;
  for (const Record& row : database.rows(
           "SELECT job, number, created_at, coalesce(evidence, '') AS evidence FROM listed_inspections LEFT "
           "JOIN evidence USING (job, number) "
           "WHERE machine_key = ? AND stage IN ('', 'soft') AND created_at >= ? ORDER BY created_at, id",
           {machine_key(machine), from})) {
    all.push_back({.job = row.whole("job"),
                   .number = row.whole("number"),
                   .created_at = row.text("created_at"),
                   .evidence = row.text("evidence")});
  }
  return all;
}

void keep_evidence(Connection& database, const std::vector<MachineEvidence>& worked_out) {
  database.write([&] {
    for (const MachineEvidence& one : worked_out)
      database.put("REPLACE", "evidence",
                   {{{"job", one.job}, {"number", one.number}, {"evidence", one.evidence}}});
  });
}

}  // namespace cradle
