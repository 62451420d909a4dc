#include "shop/jobs/from_crib.h"

#include "settings/calculating/summarize.h"
#include "shop/cutters/crib.h"
#include "summaries/sheets/summary/crib_page.h"
#include "summaries/sheets/summary/summary_sheet.h"
#include "workflows/summary/job_summary.h"

namespace cradle {

Proposal summary_from_crib(Shop& shop, const OpenJob& open, const MachineChoice& machines) {
  const std::vector<CribCutter> crib = cutters_to_choose_from(shop);
  return shop.calculate([&] {
    const JobInHand hand = job_in_hand(shop, open, Cuts::finishing, machines);
    const CribChoice choice = choose_from_crib(hand.job, hand.machines, crib);
    const Summary summary = summarize(choice.job, hand.machines);
    Proposal proposal{.sheet = summary_sheet(choice.job, summary),
                      .reason = "Cutters from the crib",
                      .failures = summary.verification.failures(),
                      .warnings = choice.warnings,
                      .meets_objective = choice.has_every_finisher()};

    append(proposal.warnings, cutters_to_buy(choice));
    append(proposal.warnings, summary.all_warnings());
    add_crib_ranking(proposal.sheet, choice);
    return proposing(hand, &choice.job, std::move(proposal));
  });
}

}  // namespace cradle
