#pragma once

// Finds the dials that have changed since a setter last knew a cut.

#include <string>
#include <vector>

#include "records/revisions.h"
#include "shop/shop.h"
#include "summaries/sheets/printed_values.h"

namespace cradle {

/// How a setter may last have known a cut, and what differs from that now.
struct Baseline {
  enum class Kind { set, cut, released, first, chosen };

  Kind kind = Kind::chosen;
  std::int64_t revision = 0;
  /// When the set-up or the inspection was recorded.
  std::string time;
  std::vector<PrintedChange> changes;

  /// The baseline as a heading names it: "revision 2, as last set on 2026-01-31".
  [[nodiscard]] std::string in_words() const;
};

/// Returns the baselines of each of the revision's cuts. The first is how the cut was last set or cut. Unless
/// that was to this revision, the release that this one replaces follows. If there is neither, the baseline
/// is the job's first revision. So a draft in between cannot hide a dial that has changed. With `since`, that
/// revision is the only baseline.
std::vector<std::vector<Baseline>> baselines_of(Shop& shop, const Revision& revision,
                                                const std::vector<PrintedColumn>& cuts,
                                                std::optional<std::int64_t> since = {});

}  // namespace cradle
