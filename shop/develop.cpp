#include "shop/develop.h"

#include "summaries/sheets/development_sheet.h"

namespace cradle {

Proposal develop(Shop& shop, const OpenJob& open, const BySide<DevelopmentRequest>& requests,
                 const std::vector<Setting>& locked, bool moves_target) {
  return shop.calculate([&] {
    const Summary summary = regenerate(open, Cuts::all);
    const JobDevelopment developed =
        (moves_target ? develop_target : develop_job)(open.job, summary, requests, locked);
    return Proposal{.sheet = development_sheet(open.job, summary, developed),
                    .job_text = developed.failures.empty() ? job_text(developed.job) : "",
                    .reason = (moves_target ? "New target: " : "Developed for ") +
                              describe(requests, open.job.request.units),
                    .failures = developed.failures,
                    .warnings = developed.warnings,
                    .member = Member::pinion};
  });
}

}  // namespace cradle
