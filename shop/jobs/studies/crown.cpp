#include "shop/jobs/studies/crown.h"

#include "jobs/values/typed_quantity.h"
#include "summaries/sheets/strength/crowning_report.h"

namespace cradle {

Proposal crown(Shop& shop, const OpenJob& open, const TypedLoad& load) {
  return shop.calculate([&] {
    const JobInHand hand = job_in_hand(shop, open);
    const Job job = load.put_in(hand.job);
    const JobCrowning crowned = crown_job(job, hand.summary);
    return proposing(hand, crowned.job ? &*crowned.job : nullptr,
                     {.sheet = crowning_report(job, hand.summary, crowned),
                      .reason = "Crowned for " + print_torque(crowned.torques.concave, job.request.units),
                      .failures = crowned.failures,
                      .warnings = crowned.warnings,
                      .member = Member::pinion});
  });
}

}  // namespace cradle
