#pragma once

#include <string>
#include <vector>

#include "service/call.h"
#include "service/pages/frame/html.h"
#include "shop/jobs/proposal.h"

namespace cradle {

// A report on a screen: the verdict and the next step, and then its pages. The same markup prints as the
// paper sheet, and only the style differs.

struct Lead {
  enum class Kind { good, open, bad };

  Kind kind = Kind::open;
  std::string verdict;
  std::vector<Html> reasons;
  std::vector<std::string> warnings;
  /// Buttons or a sentence.
  Html next_step;
};
Html lead(const Call& call, const Lead& said);

/// Whether it may be used. `save` is offered only if there is something to save.
Html proposal_lead(const Call& call, const Proposal& proposal, const Html& save);

/// A sentence of Cradle's own, in the page's words and the shop's unit.
Html sentence(const Call& call, const std::string& text);

Html sheets(const Call& call, Report report);
/// A card of blocks, with no sheet about them.
Html blocks_of(const Call& call, std::vector<Block> blocks);

/// Buttons to print the page's sheets and to get them from `api_url` as PDF, then `more`.
Html print_actions(const std::string& api_url, const Html& more = {});

/// A 3D view of what `url` gives, and `below` it. `kind` is "part" or "pair".
Html view_in_3d(const Call& call, const std::string& kind, const std::string& url, const Html& below);

/// Links to the solids of a revision.
Html solid_links(const Revision& revision);

}  // namespace cradle
