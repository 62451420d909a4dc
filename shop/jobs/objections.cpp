#include "shop/jobs/objections.h"

#include "summaries/json/stored_summary.h"

namespace cradle {

Objections objections_to(const Calculation& calculation) {
  const StoredSummary summary(calculation);
  Objections objections{.failures = failure_diagnostics(summary.failures), .warnings = summary.warnings};
  append(objections.warnings, summary.contact_warnings);
  return objections;
}

}  // namespace cradle
