#include "shop/jobs/proposal.h"

#include <algorithm>

#include "core/text.h"
#include "jobs/files/job_file.h"
#include "settings/calculating/summarize.h"
#include "shop/jobs/calculate.h"
#include "shop/jobs/save.h"
#include "workflows/inspection/job_correction.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

const Message<> kProposalNotVerified{"proposal-not-verified", "Nothing was saved."};
const Message<> kProposalChangesNothing{"proposal-changes-nothing", "There is no change to save."};

}  // namespace

Proposal proposing(const JobInHand& hand, const Job* changed, Proposal proposal) {
  proposal.machines = hand.machines;
  const Units units = hand.job.request.units;
  proposal.failures = in_units(std::move(proposal.failures), units);
  proposal.warnings = in_units(std::move(proposal.warnings), units);
  const auto warn = [&](const Diagnostic& warning) {
    if (std::ranges::count(proposal.warnings, warning) == 0) proposal.warnings.push_back(warning.in(units));
  };
  std::ranges::for_each(hand.warnings(), warn);
  if (changed == nullptr || !proposal.failures.empty()) return proposal;
  const Summary summary = summarize(*changed, hand.machines, Cuts::finishing);
  std::ranges::for_each(summary.set_aside, warn);
  proposal.job_text = job_text(pinned(*changed, summary));
  proposal.undoes_tester = tester_correction_undone(hand.job.request, hand.summary, summary);
  if (proposal.undoes_tester) warn(proposal.undoes_tester);
  return proposal;
}

Revision save_proposal(Shop& shop, const OpenJob& open, const Proposal& proposal, Authorship made) {
  if (!proposal.failures.empty()) throw NotVerified(kProposalNotVerified().then(in_one(proposal.failures)));
  if (proposal.job_text.empty()) throw Conflict(kProposalChangesNothing());
  const Revision& base = revision_in_use(open);
  if (trimmed(made.reason).empty()) made.reason = proposal.reason;
  made.inspection = proposal.inspection;
  Calculation calculation = calculate_changed(shop, proposal.job_text, proposal.machines, base);
  calculation.undoes_tester = proposal.undoes_tester;
  return save_revision(shop, base.reference(), calculation, made);
}

}  // namespace cradle
