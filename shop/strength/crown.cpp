#include "shop/strength/crown.h"

#include "jobs/files/typed_quantity.h"
#include "summaries/sheets/strength/crowning_report.h"

namespace cradle {

Proposal crown(Shop& shop, const OpenJob& open, const TypedLoad& load) {
  return shop.calculate([&] {
    const Job job = load.put_in(open.job);
    const Summary summary = regenerate(open, Cuts::all);
    const JobCrowning crowned = crown_job(job, summary);
    return Proposal{.sheet = crowning_report(job, summary, crowned),
                    .job_text = crowned.job ? job_text(*crowned.job) : "",
                    .reason = "Crowned for " + print_torque(crowned.torques.concave, job.request.units),
                    .failures = crowned.failures,
                    .warnings = crowned.warnings,
                    .member = Member::pinion};
  });
}

}  // namespace cradle
