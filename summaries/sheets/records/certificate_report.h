#pragma once

// The inspection certificate that goes to the customer with a part.

#include <optional>
#include <string>

#include "jobs/job.h"
#include "records/inspections.h"
#include "summaries/render/report.h"

namespace cradle {

/// What a certificate needs besides the inspection's record and the job.
struct CertificateFacts {
  /// The shop's name.
  std::string issuer;
  /// The member's chordal thickness in the revision's summary. A summary whose fit failed has none.
  std::optional<Length> chordal_thickness;
  /// Whether the part was judged against a master part, and not against the design.
  bool has_master = false;
};

/// Lists the part, and each characteristic's nominal, limits and actual value. The certificate shows no
/// machine, setting, note or file of the shop's, and claims no grade. `job` is the pinned job of the part's
/// revision.
Report certificate_report(const InspectionRecord& inspection, const Job& job, const CertificateFacts& facts);

}  // namespace cradle
