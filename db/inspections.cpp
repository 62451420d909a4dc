#include "db/inspections.h"

#include "core/diagnostic_json.h"
#include "core/error.h"
#include "core/times.h"
#include "core/version.h"
#include "core/words.h"
#include "db/catalogue.h"
#include "db/history.h"
#include "db/inspection_list.h"
#include "db/job_machines.h"
#include "db/revisions.h"
#include "db/tables/shop_items.h"

namespace cradle {
namespace {

const Message<Text, Text> kInspectionVoidAlready{"inspection-void-already", "{} is void already: {}"};
const Message<Count, Count> kInspectionUnknown{"inspection-unknown", "Job {} has no inspection {}."};
const Message<> kVoidReasonMissing{"void-reason-missing", "Say why the inspection is void."};
const Message<> kImportHistoryUnreadable{"import-history-unreadable", "Its history cannot be read."};

Json history_json(const InspectedPart& part) {
  Json history = Json::object()
                     .set("machine", part.machine_id)
                     .set("cut_at", part.cut_at)
                     .set("mark", part.mark)
                     .set("doubt", part.warning.worded());
  // The whole form is stored as text, because an earlier release imports no other kind of value here.
  if (part.warning) history.set("whole_doubt", stored_diagnostic(part.warning).dump(0));
  return history;
}

void amend_inspection(Connection& database, std::int64_t job, std::int64_t number, const std::string& author,
                      Record entry) {
  entry.values["created_at"] = stored_time();
  entry.values["author"] = one_line(author, "author");
  entry.values["inspection"] = number;
  database.write([&] {
    require_in_use(listing_of(database, job));
    const InspectionRecord inspection = load_inspection(database, job, number);
    if (!inspection.voided.empty())
      throw Conflict(kInspectionVoidAlready(inspection.name(), inspection.voided));
    entry.values.emplace("revision", inspection.cut_to);
    append_entry(database, amendment_history(), job, entry);
    list_inspections_anew(database, job, number);
    relist(database, job);
    count_change(database);
  });
}

}  // namespace

std::int64_t record_inspection(Connection& database, const InspectedPart& part,
                               const InspectionResult& result) {
  const Record entry{{{"revision", part.revision},
                      {"created_at", stored_time()},
                      {"author", one_line(part.author, "author")},
                      {"program_version", std::string(program_version())},
                      {"member", part.member},
                      {"serial", one_line(part.serial, "serial")},
                      {"machine_name", one_line(part.machine, "machine")},
                      {"scan_name", one_line(part.scan_name, "scan_name", kMostReasonCharacters)},
                      {"scan_sha256", part.scan_sha256},
                      {"passed", std::int64_t{result.passed}},
                      {"measures", with_measures(Json::object(), result.measures).dump(0)},
                      {"corrected_text", result.corrected_text},
                      {"result", result.comparison},
                      {"sheet", result.sheet},
                      {"correction_sheet", result.correction_sheet},
                      {"picture", result.picture},
                      {"stage", part.stage},
                      {"lot", one_line(part.lot, "lot")},
                      {"history", history_json(part).dump(0)}}};
  std::int64_t number = 0;
  database.write([&] {
    require_in_use(load_revision(database, {part.job, part.revision}).job);
    // Two people, or a retry, may send the same file at once.
    const std::optional<InspectionRecord> same =
        inspection_of_scan(database, part.job, part.member, part.scan_sha256);
    number = same ? same->number : 0;
    if (same) return;
    number = append_entry(database, inspection_history(), part.job, entry);
    relist(database, part.job);
  });
  return number;
}

std::vector<InspectionRecord> inspections_of(Connection& database, std::int64_t job) {
  return listed_inspections(database, "l.job = ? ORDER BY l.number", {job});
}

InspectionRecord load_inspection(Connection& database, std::int64_t job, std::int64_t number) {
  std::vector<InspectionRecord> found =
      listed_inspections(database, "l.job = ? AND l.number = ?", {job, number});
  if (found.empty()) throw NotFound(kInspectionUnknown(job, number));
  return std::move(found.front());
}

InspectionResult load_result(Connection& database, std::int64_t job, std::int64_t number) {
  const Record entry = load_entry(database, inspection_history(), job, number);
  return {.passed = entry.whole("passed") != 0,
          .measures = measures_from(Json::parse(entry.text("measures"))),
          .comparison = entry.text("result"),
          .sheet = entry.text("sheet"),
          .correction_sheet = entry.text("correction_sheet"),
          .corrected_text = entry.text("corrected_text"),
          .picture = entry.text("picture")};
}

std::optional<InspectionRecord> inspection_of_scan(Connection& database, std::int64_t job,
                                                   const std::string& member, const std::string& sha256) {
  std::vector<InspectionRecord> found =
      listed_inspections(database,
                         "l.job = ? AND l.scan_sha256 = ? AND l.scan_sha256 != '' AND l.member = ? AND "
                         "l.voided = '' ORDER BY l.number DESC LIMIT 1",
                         {job, sha256, member});
  return found.empty() ? std::nullopt : std::optional(std::move(found.front()));
}

std::vector<InspectionRecord> inspections_of_serial(Connection& database, std::int64_t job,
                                                    const std::string& member, const std::string& serial,
                                                    bool only_scans) {
  // The first release measured only scans, and did not say so.
  const std::string is_scan =
      "coalesce(iif(json_valid(i.result), i.result ->> '$.scan.kind', NULL), 'scan') = 'scan'";
  return listed_inspections(
      database,
      "l.job = ? AND l.serial_key = ? AND l.serial_key != '' AND l.member = ? AND l.voided = ''" +
          (only_scans ? " AND " + is_scan : "") + " ORDER BY l.number",
      {job, folded(trimmed(serial)), member});
}

void void_inspection(Connection& database, std::int64_t job, std::int64_t number, const Authorship& made) {
  const std::string reason = one_line(made.reason, "reason", kMostReasonCharacters);
  if (reason.empty()) throw InputError(kVoidReasonMissing(), "reason");
  amend_inspection(database, job, number, made.author,
                   {{{"action", "void"}, {"reason", reason}, {"history", ""}}});
}

void name_dials_of_part(Connection& database, std::int64_t number, const InspectedPart& part,
                        const Json& dials) {
  amend_inspection(database, part.job, number, part.author,
                   {{{"action", "cut-to"},
                     {"revision", part.revision},
                     {"reason", ""},
                     {"history", history_json(part).set("dials", dials).dump(0)}}});
}

void check_stored_history(const std::string& text) {
  if (text.empty()) return;
  const Json json = Json::parse(text);
  for (const std::string& key : json.keys()) {
    if (key == "dials" ? !json[key].is_object() : !json[key].is_string())
      throw InputError(kImportHistoryUnreadable());
  }
  warning_in_history(text);
}

}  // namespace cradle
