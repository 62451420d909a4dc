#include "shop/develop.h"

#include "core/text.h"
#include "shop/calculate.h"
#include "shop/save.h"
#include "summaries/sheets/development_sheet.h"

namespace cradle {

Developed develop(Shop& shop, const OpenJob& open, const BySide<DevelopmentRequest>& requests,
                  const std::vector<Setting>& locked) {
  return shop.calculate([&] {
    const Summary summary = regenerate(open, Cuts::all);
    const JobDevelopment developed = develop_job(open.job, summary, requests, locked);
    return Developed{.sheet = development_sheet(open.job, summary, developed),
                     .job_text = developed.failures.empty() ? job_text(developed.job) : "",
                     .reason = "Developed for " + describe(requests, open.job.request.units),
                     .failures = developed.failures,
                     .warnings = developed.warnings};
  });
}

Revision save_development(Shop& shop, const OpenJob& open, const Developed& developed, Authorship made) {
  if (!developed.failures.empty()) throw NotVerified("Nothing was saved. " + joined(developed.failures, " "));
  const Revision& base = revision_in_use(open);
  if (trimmed(made.reason).empty()) made.reason = developed.reason;
  return save_revision(
      shop, base.reference(),
      calculate_revision(shop, {.bytes = developed.job_text, .source = "the developed job"}, &base), made);
}

}  // namespace cradle
