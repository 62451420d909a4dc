#include "shop/parts/repeatability.h"

#include "core/words.h"
#include "db/inspections.h"
#include "shop/admin/preferences.h"
#include "shop/stored/inspections.h"
#include "summaries/sheets/records/repeatability_report.h"

namespace cradle {
namespace {

const Message<Text> kRepeatabilityNeedsScans{
    "repeatability-needs-scans",
    "Repeatability needs several scans of one part, and no two are on record for that of {}.",
    "Put the part on the scanner afresh for each, and inspect them with the same serial number, lot and "
    "stage."};
const Message<> kRepeatabilityTooFewToSave{"repeatability-too-few-to-save",
                                           "Two scans are too few to give the scanner's uncertainty.",
                                           "Scan the part once more at least; ten times is usual."};

constexpr std::size_t kFewestScansToSave = 3;

}  // namespace

std::vector<InspectionRecord> scans_of_same_part(Shop& shop, const InspectionRecord& chosen) {
  const InspectedPart& part = chosen.part;
  std::vector<InspectionRecord> scans = shop.use([&](Connection& database) {
    return inspections_of_serial(database, part.job, part.member, part.serial, /*only_scans=*/true);
  });
  std::erase_if(scans, [&](const InspectionRecord& one) {
    return one.part.revision != part.revision || folded(one.part.lot) != folded(part.lot) ||
           one.part.stage_or_soft() != part.stage_or_soft();
  });
  return scans;
}

Report repeatability_of(Shop& shop, const InspectionReference& one_scan, bool save) {
  const InspectionRecord chosen = load_inspection(shop, one_scan.job, one_scan.number);
  const std::vector<InspectionRecord> scans = scans_of_same_part(shop, chosen);
  if (scans.size() < 2) throw InputError(kRepeatabilityNeedsScans(chosen.name()));
  if (save && scans.size() < kFewestScansToSave) throw InputError(kRepeatabilityTooFewToSave());

  std::vector<NodeDeviations> nodes;
  for (const InspectionRecord& scan : scans) {
    const StoredInspection stored = load_stored_inspection(shop, scan);
    nodes.push_back({stored.deviations(Side::concave), stored.deviations(Side::convex)});
  }
  const Repeatability found = repeatability_from(scans, nodes);
  if (save) set_scanner_uncertainty(shop, found.scanner);
  return repeatability_report(chosen.part, scans, found, save);
}

}  // namespace cradle
