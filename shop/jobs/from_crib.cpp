#include "shop/jobs/from_crib.h"

#include "db/tables/cutters.h"
#include "settings/calculating/summarize.h"
#include "summaries/sheets/summary/crib_page.h"
#include "summaries/sheets/summary/summary_sheet.h"
#include "workflows/summary/job_summary.h"

namespace cradle {

Proposal summary_from_crib(Shop& shop, const OpenJob& open, const MachineChoice& machines) {
  const std::vector<CribCutter> crib = all_cutters(shop);
  if (crib.empty()) throw InputError("The crib is empty. Add or import the shop's cutters first.");
  return shop.calculate([&] {
    const JobInHand hand = job_in_hand(shop, open, Cuts::finishing, machines);
    const CribChoice choice = choose_from_crib(hand.job, hand.machines, crib);
    const Summary summary = summarize(choice.job, hand.machines);
    Proposal proposal{.sheet = summary_sheet(choice.job, summary),
                      .reason = "Cutters from the crib",
                      .failures = summary.verification.failures(),
                      .warnings = choice.warnings,
                      .meets_objective = choice.has_every_finisher()};

    for (const std::vector<std::string>& more : {cutters_to_buy(choice), summary.warnings})
      proposal.warnings.insert(proposal.warnings.end(), more.begin(), more.end());
    add_crib_ranking(proposal.sheet, choice);
    return proposing(hand, &choice.job, std::move(proposal));
  });
}

}  // namespace cradle
