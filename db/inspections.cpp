#include "db/inspections.h"

#include <fmt/core.h>

#include "core/times.h"
#include "core/version.h"
#include "core/words.h"
#include "db/errors.h"
#include "db/ledger.h"
#include "db/revisions.h"
#include "summaries/render/stored_sheet.h"

namespace cradle {
namespace {

constexpr const char* kSelectInspections =
    "SELECT job, number, revision, created_at, author, member, serial, machine_name, scan_name, scan_sha256, "
    " passed, measures, "
    " (SELECT min(number) FROM revisions r WHERE r.job = i.job AND r.inspection = i.number) AS corrected_in "
    "FROM inspections i WHERE job = ? ";

std::optional<double> number_or_none(const Json& json) {
  return json.is_null() ? std::nullopt : std::optional(json.number());
}

Measures measures_of_comparison(const Json& comparison) {
  Measures measures{.thickness_error_um = number_or_none(comparison["thickness_error_um"]),
                    .runout_um = number_or_none(comparison["runout_um"])};
  const auto keep_larger = [](std::optional<double>& largest, const Json& value) {
    if (!value.is_null()) largest = std::max(largest.value_or(0), std::abs(value.number()));
  };
  for (const std::string& name : comparison["flanks"].keys()) {
    const Json flank = comparison["flanks"][name];
    keep_larger(measures.rms_um, flank["rms_um"]);
    for (const Json& node : flank["grid"].items()) {
      keep_larger(measures.largest_deviation_um, node["deviation_um"]);
    }
  }
  return measures;
}

Json with_measures(Json object, const Measures& measures) {
  return object.set("largest_deviation_um", measures.largest_deviation_um)
      .set("rms_um", measures.rms_um)
      .set("thickness_error_um", measures.thickness_error_um)
      .set("runout_um", measures.runout_um);
}

InspectionRecord inspection_from(const Record& row) {
  return {row.whole("number"),
          row.text("created_at"),
          {row.whole("job"), row.whole("revision"), row.text("member"), row.text("serial"),
           row.text("machine_name"), row.text("scan_name"), row.text("scan_sha256"), row.text("author")},
          row.whole("passed") != 0,
          measures_from(Json::parse(row.text("measures"))),
          row.whole_or_null("corrected_in")};
}

}  // namespace

Report marked_with_part(Report sheet, const InspectionRecord& inspection) {
  const InspectedPart& part = inspection.part;
  sheet.identity.push_back(fmt::format("Job {}, revision {}, inspection {}, {} by {}", part.job,
                                       part.revision, inspection.number, inspection.created_at.substr(0, 10),
                                       part.author));
  if (!part.serial.empty()) sheet.identity.push_back("Serial " + part.serial);
  if (!part.machine.empty()) sheet.identity.push_back("Cut on " + part.machine);
  if (!sheet.data.is_object()) return sheet;
  sheet.data.set("id", part.job)
      .set("revision", part.revision)
      .set("inspection", inspection.number)
      .set("serial", part.serial)
      .set("scan_sha256", part.scan_sha256);
  return sheet;
}

Measures measures_from(const Json& json) {
  return {number_or_none(json["largest_deviation_um"]), number_or_none(json["rms_um"]),
          number_or_none(json["thickness_error_um"]), number_or_none(json["runout_um"])};
}

std::int64_t record_inspection(Connection& database, const InspectedPart& part, const Findings& findings) {
  const Json& comparison = findings.sheet.data;
  const Record entry{{{"revision", part.revision},
                      {"created_at", stored_time()},
                      {"author", one_line(part.author, "author")},
                      {"program_version", std::string(program_version())},
                      {"member", part.member},
                      {"serial", one_line(part.serial, "serial")},
                      {"machine_name", one_line(part.machine, "machine")},
                      {"scan_name", one_line(part.scan_name, "scan_name", kMostReasonCharacters)},
                      {"scan_sha256", part.scan_sha256},
                      {"passed", std::int64_t{comparison["passed"].boolean()}},
                      {"measures", with_measures(Json::object(), measures_of_comparison(comparison)).dump(0)},
                      {"corrected_text", findings.corrected_text},
                      {"result", comparison.dump(0)},
                      {"sheet", sheet_text(findings.sheet)},
                      {"correction_sheet", sheet_text(findings.correction_sheet)}}};
  std::int64_t number = 0;
  database.write([&] {
    require_in_use(load_revision(database, {part.job, part.revision}).job);
    number = append_entry(database, inspection_ledger(), part.job, entry);
    relist(database, part.job);
  });
  return number;
}

std::vector<InspectionRecord> inspections_of(Connection& database, std::int64_t job) {
  std::vector<InspectionRecord> inspections;
  for (const Record& row : database.rows(kSelectInspections + std::string("ORDER BY number"), {job})) {
    inspections.push_back(inspection_from(row));
  }
  return inspections;
}

InspectionRecord load_inspection(Connection& database, std::int64_t job, std::int64_t number) {
  const auto row = database.row(kSelectInspections + std::string("AND number = ?"), {job, number});
  if (!row) throw NotFound(fmt::format("Job {} has no inspection {}.", job, number));
  return inspection_from(*row);
}

Findings load_findings(Connection& database, const InspectionRecord& inspection) {
  const Record entry = load_entry(database, inspection_ledger(), inspection.part.job, inspection.number);
  return {marked_with_part(sheet_from(entry.text("sheet")), inspection),
          marked_with_part(sheet_from(entry.text("correction_sheet")), inspection),
          entry.text("corrected_text")};
}

std::string correction_reason(const InspectedPart& part, std::int64_t number) {
  return fmt::format("Correction of the {} from inspection {}", part.member, number);
}

Json inspection_json(const InspectionRecord& inspection) {
  const InspectedPart& part = inspection.part;
  return with_measures(Json::object()
                           .set("inspection", inspection.number)
                           .set("revision", part.revision)
                           .set("created_at", inspection.created_at)
                           .set("author", part.author)
                           .set("member", part.member)
                           .set("serial", part.serial)
                           .set("machine", part.machine)
                           .set("scan_name", part.scan_name)
                           .set("scan_sha256", part.scan_sha256)
                           .set("passed", inspection.passed)
                           .set("corrected_in", inspection.corrected_in),
                       inspection.measures);
}

}  // namespace cradle
