#include "shop/proposal.h"

#include "core/text.h"
#include "shop/calculate.h"
#include "shop/save.h"

namespace cradle {

Revision save_proposal(Shop& shop, const OpenJob& open, const Proposal& proposal, Authorship made) {
  if (!proposal.failures.empty()) throw NotVerified("Nothing was saved. " + joined(proposal.failures, " "));
  if (proposal.job_text.empty()) throw Conflict("There is no change to save.");
  const Revision& base = revision_in_use(open);
  if (trimmed(made.reason).empty()) made.reason = proposal.reason;
  made.inspection = proposal.inspection;
  const JobFile file{.bytes = proposal.job_text,
                     .source = "the new job",
                     .settled = {.keeps_dials = true, .member = proposal.member}};
  return save_revision(shop, base.reference(), calculate_revision(shop, file, &base), made);
}

}  // namespace cradle
