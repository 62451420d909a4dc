#include "db/inspection_list.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/diagnostic_json.h"
#include "core/text.h"
#include "core/times.h"
#include "core/words.h"
#include "db/job_machines.h"
#include "db/tables/machines.h"
#include "db/tables/shop_items.h"

namespace cradle {
namespace {

/// The text that a row's `history` column has for a key. Rows from before version 4 have no history.
std::string history_text(const std::string& history, const char* key) {
  const Json value = history.empty() ? Json() : Json::parse(history)[key];
  return value.is_null() ? "" : value.is_string() ? value.string() : value.dump(0);
}

/// The rows of the catalogue for the job's inspections from `first` to `last`.
std::vector<Record> inspection_listings(Connection& database, std::int64_t job, std::int64_t first,
                                        std::int64_t last = INT64_MAX) {
  const auto amended = [](const char* column, const char* action) {
    return fmt::format(
        "(SELECT {} FROM amendments a WHERE a.job = i.job AND a.inspection = i.number AND action = '{}' "
        "ORDER BY a.number DESC)",
        column, action);
  };
  std::map<std::string, std::string> own_ids;
  std::vector<Record> listings;
  for (const Record& row : database.rows(
           fmt::format(
               "SELECT number, created_at, member, passed, stage, lot, serial, machine_name, "
               "scan_sha256, digest, coalesce({}, history) AS history, "
               "coalesce({}, revision) AS cut_to, coalesce({}, '') AS voided, "
               "iif(json_valid(result), json_object( 'checks', result -> '$.checks', 'tolerance_um', "
               "result -> '$.tolerance_um', 'concave_um', result -> '$.flanks.concave.worst_um', "
               "'convex_um', result -> '$.flanks.convex.worst_um'), '{{}}') AS brief FROM inspections i "
               "WHERE job = ? AND number BETWEEN ? AND ? ORDER BY number",
               amended("history", "cut-to"), amended("revision", "cut-to"), amended("reason", "void")),
           {job, first, last})) {
    const std::string history = row.text("history");
    const auto or_else = [&](const char* key, const std::string& otherwise) {
      const std::string text = history_text(history, key);
      return text.empty() ? otherwise : text;
    };
    const std::string stored_id =
        history.empty() ? id_by_name(row.text("machine_name")) : history_text(history, "machine");
    if (!own_ids.contains(stored_id)) own_ids[stored_id] = own_machine_id(database, job, stored_id);
    const std::string& id = own_ids[stored_id];
    listings.push_back({{{"job", job},
                         {"number", row.whole("number")},
                         {"created_at", row.text("created_at")},
                         {"member", row.text("member")},
                         {"passed", row.whole("passed")},
                         {"stage", row.text("stage")},
                         {"lot", row.text("lot")},
                         {"machine_key", id.empty() ? id_by_name(row.text("machine_name")) : id},
                         {"lot_key", folded(row.text("lot"))},
                         {"serial_key", folded(row.text("serial"))},
                         {"brief", row.text("brief")},
                         {"scan_sha256", row.text("scan_sha256")},
                         {"mark", or_else("mark", row.text("digest").substr(0, 12))},
                         {"cut_to", row.whole("cut_to")},
                         {"cut_at", or_else("cut_at", moment_of(row.text("created_at")))},
                         {"history", history},
                         {"voided", row.text("voided")}}});
  }
  return listings;
}

/// Whether the part of the inspection `l` has been measured again at the same stage. Serial numbers may start
/// again in each lot, and a part whose stage was not said is taken as soft.
constexpr const char* kIsRepeated =
    "(EXISTS (SELECT 1 FROM listed_inspections n INDEXED BY inspections_by_part WHERE n.job = l.job AND "
    " n.serial_key = l.serial_key AND l.serial_key != '' AND n.number > l.number AND n.voided = '' AND "
    " n.member = l.member AND iif(n.stage = '', 'soft', n.stage) = iif(l.stage = '', 'soft', l.stage) AND "
    " (n.lot_key = l.lot_key OR '' IN (n.lot_key, l.lot_key))) OR "
    "EXISTS (SELECT 1 FROM listed_inspections n INDEXED BY inspections_by_scan WHERE n.job = l.job AND "
    " n.scan_sha256 = l.scan_sha256 AND l.scan_sha256 != '' AND n.number > l.number AND n.voided = '' AND "
    " n.member = l.member))";

std::string inspection_select(const char* more_columns) {
  return fmt::format(
      "SELECT l.job, l.number, l.stage, l.lot, l.brief, i.revision, i.created_at, i.author, "
      "i.member, i.serial, i.machine_name, i.scan_name, i.scan_sha256, i.passed, i.measures, "
      "l.machine_key, l.mark, l.cut_to, l.cut_at, l.history, l.voided, {} AS is_repeated, "
      "(SELECT min(number) FROM revisions r "
      "WHERE r.job = i.job AND r.inspection = i.number) AS corrected_in{} "
      "FROM listed_inspections l CROSS JOIN inspections i ON i.job = l.job "
      "AND i.number = l.number WHERE ",
      kIsRepeated, more_columns);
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
                   .lot = row.text("lot"),
                   .machine_id = row.text("machine_key") == id_by_name(row.text("machine_name"))
                                     ? ""
                                     : row.text("machine_key"),
                   .cut_at = row.text("cut_at"),
                   .mark = row.text("mark"),
                   .warning = warning_in_history(row.text("history"))},
          .passed = row.whole("passed") != 0,
          .measures = measures_from(Json::parse(row.text("measures"))),
          .corrected_in = row.whole_or_null("corrected_in"),
          .brief = row.text("brief"),
          .cut_to = row.whole("cut_to"),
          .named_dials = history_text(row.text("history"), "dials"),
          .voided = row.text("voided"),
          .is_repeated = row.whole("is_repeated") != 0};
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

Diagnostic warning_in_history(const std::string& history) {
  const std::string whole = history_text(history, "whole_doubt");
  return whole.empty() ? stored_sentence(history_text(history, "doubt"))
                       : diagnostic_from(Json::parse(whole));
}

void list_inspections(Connection& database, std::int64_t job) {
  const std::int64_t listed =
      database.whole("SELECT max(number) FROM listed_inspections WHERE job = ?", {job});
  for (const Record& row : inspection_listings(database, job, listed + 1))
    database.put("INSERT", "listed_inspections", row);
}

void list_inspections_anew(Connection& database, std::int64_t job, std::optional<std::int64_t> only) {
  for (Record row : inspection_listings(database, job, only.value_or(1), only.value_or(INT64_MAX))) {
    const std::vector<Value> which{job, row.whole("number")};
    // The row keeps its place among those of the same second.
    if (const auto old =
            database.row("SELECT id FROM listed_inspections WHERE job = ? AND number = ?", which))
      row.values["id"] = old->whole("id");
    database.put("REPLACE", "listed_inspections", row);
    if (only) database.run("DELETE FROM evidence WHERE job = ? AND number = ?", which);
  }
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
  if (!query.machine.empty()) {
    std::vector<Value> keys{id_by_name(query.machine)};
    for (const std::string& id : machine_ids_named(database, query.machine)) keys.emplace_back(id);
    tests.add_any_of("machine_key", keys);
  }
  if (query.only_those_that_count) tests.sql += fmt::format(" AND voided = '' AND NOT {}", kIsRepeated);
  if (!query.lot.empty()) tests.add("lot_key = ?", folded(query.lot));
  if (!query.serial.empty()) tests.add("serial_key = ?", folded(query.serial));
  const std::vector<Record> rows = database.rows(
      inspection_select(
          ", (SELECT facts FROM revisions r WHERE r.job = i.job AND r.number = i.revision) AS facts") +
          fmt::format(
              "l.id IN (SELECT id FROM listed_inspections l INDEXED BY inspections_by_{} WHERE {} "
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
  const std::string changes = changes_so_far(database);
  std::vector<InspectedMachine> machines;
  for (const Record& row : database.rows("SELECT name, id, (SELECT count(*) FROM listed_inspections WHERE "
                                         "machine_key = m.id) AS parts FROM machines m "
                                         "WHERE removed_at = '' AND parts > 0 ORDER BY name_key"))
    machines.push_back({.name = row.text("name"),
                        .stamp = fmt::format("{} {} {}", row.text("id"), row.whole("parts"), changes)});
  return machines;
}

std::vector<MachineEvidence> evidence_for(Connection& database, const std::string& machine_id,
                                          const std::string& from) {
  std::vector<MachineEvidence> all;
  for (const Record& row : database.rows(
           fmt::format("SELECT job, number, cut_at, coalesce(evidence, '') AS evidence, "
                       "coalesce((SELECT min(created_at) "
                       "FROM listed_inspections n INDEXED BY inspections_by_part "
                       "WHERE n.job = l.job AND n.serial_key = l.serial_key AND l.serial_key != '' "
                       "AND n.member = l.member), created_at) AS first_seen_at "
                       "FROM listed_inspections l LEFT JOIN evidence USING (job, number) "
                       "WHERE machine_key = ? AND stage IN ('', 'soft') AND cut_at >= ? AND voided = '' "
                       "AND NOT {} ORDER BY cut_at, id",
                       kIsRepeated),
           {machine_id, from})) {
    all.push_back({.job = row.whole("job"),
                   .number = row.whole("number"),
                   .cut_at = row.text("cut_at"),
                   .first_seen_at = row.text("first_seen_at"),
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
