#include "shop/jobs/studies/develop.h"

#include <utility>

#include "shop/stored/machine_periods.h"
#include "summaries/sheets/summary/development_sheet.h"
#include "workflows/job_development.h"

namespace cradle {
namespace {

const Message<Text> kTesterMachineChanged{"tester-machine-changed",
                                          "{} has changed since this revision was made, so parts that were "
                                          "cut to it say nothing of the machine as it is.",
                                          "Bring the job up to date, and test a part of the new revision."};

}  // namespace

Proposal develop(Shop& shop, const OpenJob& open, const BySide<DevelopmentRequest>& requests,
                 const std::vector<Setting>& locked, bool moves_target) {
  if (open.stored &&
      present_period(shop, open.machines.pinion).recorded_at > open.stored->uses.calculated_at) {
    throw Conflict(kTesterMachineChanged(open.machines.pinion.name));
  }
  return shop.calculate([&] {
    const JobInHand hand = job_in_hand(shop, open);
    const Summary tested = open.stored ? regenerate(open, Cuts::all) : hand.summary;
    const JobDevelopment developed =
        (moves_target ? develop_target : develop_job)(hand.job, hand.summary, tested, requests, locked);
    Proposal proposal = proposing(hand, &developed.job,
                                  {.sheet = development_sheet(hand.job, tested, developed),
                                   .reason = (moves_target ? "New target: " : "Developed for ") +
                                             describe(requests, open.job.request.units),
                                   .failures = developed.failures,
                                   .warnings = developed.warnings,
                                   .member = Member::pinion});
    // The tester may change its own correction.
    std::erase(proposal.warnings, std::exchange(proposal.undoes_tester, {}));
    return proposal;
  });
}

}  // namespace cradle
