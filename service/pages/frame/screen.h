#pragma once

// Shows a report on a screen: first the verdict and the next step, and then its pages. The same markup prints
// as the paper sheet, and only the style differs.

#include <string>
#include <vector>

#include "service/call.h"
#include "service/pages/frame/html.h"
#include "shop/jobs/proposal.h"

namespace cradle {

/// The box at the head of a page, with the verdict and the next step.
struct Lead {
  enum class Kind { good, open, bad };

  Kind kind = Kind::open;
  std::string verdict;
  std::vector<Html> reasons;
  Diagnostics warnings;
  /// The next step is buttons or a sentence.
  Html next_step;
};
Html lead(const Call& call, const Lead& said);

/// The lead that says whether a proposal may be used. `save` is offered only if there is something to save.
Html proposal_lead(const Call& call, const Proposal& proposal, const Html& save);

/// A diagnostic in the words of the pages and in the shop's units.
Html sentence(const Call& call, const Diagnostic& diagnostic);
std::vector<Html> sentences(const Call& call, const Diagnostics& diagnostics);

Html sheets(const Call& call, Report report);
/// Shows blocks on a card, without the head and foot of a sheet.
Html blocks_of(const Call& call, std::vector<Block> blocks);

/// Buttons to print the page's sheets and to get them from `api_url` as PDF, then `more`.
Html print_actions(const std::string& api_url, const Html& more = {});

/// A 3D view of the data at `url`, with `below` under it. `kind` is "part" or "pair".
Html view_in_3d(const Call& call, const std::string& kind, const std::string& url, const Html& below);

/// Links to the solids of a revision.
Html solid_links(const Revision& revision);

}  // namespace cradle
