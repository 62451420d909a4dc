#include "db/inspections.h"

#include <fmt/core.h>

#include "core/error.h"
#include "core/times.h"
#include "core/version.h"
#include "core/words.h"
#include "db/catalogue.h"
#include "db/inspection_list.h"
#include "db/ledger.h"
#include "db/revisions.h"

namespace cradle {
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
                      {"lot", one_line(part.lot, "lot")}}};
  std::int64_t number = 0;
  database.write([&] {
    require_in_use(load_revision(database, {part.job, part.revision}).job);
    number = append_entry(database, inspection_ledger(), part.job, entry);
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
  if (found.empty()) throw NotFound(fmt::format("Job {} has no inspection {}.", job, number));
  return std::move(found.front());
}

InspectionResult load_result(Connection& database, std::int64_t job, std::int64_t number) {
  const Record entry = load_entry(database, inspection_ledger(), job, number);
  return {.passed = entry.whole("passed") != 0,
          .measures = measures_from(Json::parse(entry.text("measures"))),
          .comparison = entry.text("result"),
          .sheet = entry.text("sheet"),
          .correction_sheet = entry.text("correction_sheet"),
          .corrected_text = entry.text("corrected_text"),
          .picture = entry.text("picture")};
}

}  // namespace cradle
