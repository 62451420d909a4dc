#include "shop/parts/certificate.h"

#include "shop/admin/preferences.h"
#include "shop/stored/inspections.h"
#include "shop/stored/revisions.h"
#include "summaries/sheets/records/certificate_report.h"
#include "workflows/inspection/inspection.h"

namespace cradle {
namespace {

const Message<Text, Text> kCertificateOfVoid{"certificate-of-void",
                                             "{} is void, so it has no certificate: {}"};
const Message<> kCertificateNeedsShopName{"certificate-needs-shop-name",
                                          "A certificate carries the shop's name, and none is stored yet.",
                                          "Give the shop its name first."};

}  // namespace

Report certificate_of(Shop& shop, const InspectionRecord& inspection) {
  if (!inspection.voided.empty()) throw Conflict(kCertificateOfVoid(inspection.name(), inspection.voided));
  const std::string issuer = preferences_of(shop).name;
  if (issuer.empty()) throw Conflict(kCertificateNeedsShopName());
  const InspectedPart& part = inspection.part;
  // Loading the whole result checks its digest, so a damaged record is refused.
  const StoredInspection found = load_stored_inspection(shop, inspection);
  const Revision revision = revision_as_stored(shop, part.job, part.revision);
  const StoredSummary summary(revision);
  return certificate_report(inspection, pinned_job_from(revision.pinned_text, summary, revision.name()),
                            {.issuer = issuer,
                             .chordal_thickness = summary.chordal_thickness[member_named(part.member)],
                             .has_master = found.has_master});
}

}  // namespace cradle
