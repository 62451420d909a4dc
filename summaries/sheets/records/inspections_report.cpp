#include "summaries/sheets/records/inspections_report.h"

#include <fmt/core.h>

#include "core/printing.h"
#include "core/text.h"
#include "core/times.h"
#include "summaries/json/characteristics.h"
#include "summaries/sheets/records/history_report.h"
#include "summaries/sheets/records/list_report.h"

namespace cradle {
namespace {

Json found_json(const FoundInspection& inspection) {
  Json json = Json::object()
                  .set("id", inspection.part.job)
                  .set("name", inspection.job_name)
                  .set("part_number", inspection.part_number);
  const Json own = inspection_json(inspection);
  for (const std::string& key : own.keys()) json.set(key, own[key]);
  return json;
}

std::string microns_cell(const std::optional<double>& length) {
  return length ? print_number(*length / kMicron, 2) : "";
}

std::string part_in_words(const InspectedPart& part) {
  std::vector<std::string> words = {std::string(trimmed(part.member + " " + part.serial)), part.stage,
                                    part.lot.empty() ? "" : "lot " + part.lot, part.machine};
  std::erase(words, "");
  return joined(words, ", ");
}

}  // namespace

Report inspections_report(const InspectionQuery& query, const FoundInspections& found) {
  Table table{.heading = {"No.", "Day", "Job", "Part", "Verdict", "Concave", "Convex", "Thickness"},
              .style = Table::Style::prose};
  const std::vector<std::string> keys = {"id",         "inspection", "name",   "part_number", "revision",
                                         "created_at", "author",     "member", "stage",       "lot",
                                         "serial",     "machine",    "passed", "rms_um"};
  std::vector<Row> records = {keys};
  for (const Characteristic& line : all_characteristics()) {
    for (const char* ending : {"_um", "_least_um", "_most_um"}) records.front().push_back(line.key + ending);
  }
  records.front().emplace_back("not_measured");
  Json list = Json::array();
  for (const FoundInspection& inspection : found.inspections) {
    const InspectedPart& part = inspection.part;
    const std::vector<Characteristic> lines = characteristics_of(inspection);
    Row& row = table.rows.emplace_back(Row{inspection.name(), shown_day(inspection.created_at),
                                           inspection.job_name, part_in_words(part), inspection.verdict()});
    for (const Characteristic& column : all_characteristics()) {
      if (column.check != PartCheckKind::form && column.check != PartCheckKind::thickness) continue;
      const std::optional<double> value = characteristic_keyed(lines, column.key).found;
      row.push_back(value ? fine_signed(*value / kMicron) : "not measured");
    }
    const Json json = found_json(inspection);
    list.add(json);
    Row& record = records.emplace_back();
    for (const std::string& key : keys) record.push_back(csv_cell(json[key]));
    for (const Characteristic& any : all_characteristics()) {
      const Characteristic line = characteristic_keyed(lines, any.key);
      record.insert(record.end(),
                    {microns_cell(line.found), microns_cell(line.least), microns_cell(line.most)});
    }
    record.push_back(joined(not_measured_in(lines), "; "));
  }
  Page page{"List", {found.inspections.empty() ? Block(Note{"No inspection matches."}) : Block(table)}};
  if (found.more) page.blocks.emplace_back(Note{fmt::format("There are more on page {}.", query.page + 1)});
  return {.title = "Inspections",
          .identity = {with_fine_unit("The worst node of each flank, and the thickness, in "),
                       "Plus is more metal"},
          .pages = {page},
          .data = Json::object().set("inspections", list).set("page", query.page).set("more", found.more),
          .records = records};
}

}  // namespace cradle
