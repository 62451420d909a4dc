#include "shop/stored/inspections.h"

#include "db/catalogue.h"
#include "db/inspections.h"
#include "summaries/render/stored_sheet.h"
#include "summaries/sheets/records/stamps.h"

namespace cradle {
namespace {

InspectionResult result_on_record(Shop& shop, const InspectionRecord& record) {
  return shop.use(
      [&](Connection& database) { return load_result(database, record.part.job, record.number); });
}

}  // namespace

std::vector<InspectionRecord> inspections_of(Shop& shop, std::int64_t job) {
  return shop.use(
      [&](Connection& database) { return inspections_of(database, listing_of(database, job).id); });
}

InspectionRecord load_inspection(Shop& shop, std::int64_t job, std::int64_t number) {
  return shop.use([&](Connection& database) { return load_inspection(database, job, number); });
}

std::string load_picture(Shop& shop, const InspectionRecord& inspection) {
  return result_on_record(shop, inspection).picture;
}

RecordedFindings load_findings(Shop& shop, const InspectionRecord& inspection) {
  const InspectionResult result = result_on_record(shop, inspection);
  return {{.sheet = marked_with_part(sheet_from(result.sheet), inspection),
           .correction_sheet = marked_with_part(sheet_from(result.correction_sheet), inspection),
           .corrected_text = result.corrected_text,
           .picture = result.picture},
          StoredInspection(inspection, result),
          StoredCorrection(result)};
}

StoredInspection load_stored_inspection(Shop& shop, const InspectionRecord& record) {
  return {record, result_on_record(shop, record)};
}

}  // namespace cradle
