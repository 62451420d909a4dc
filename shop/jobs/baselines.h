#pragma once

#include <string>
#include <vector>

#include "records/job_records.h"
#include "shop/shop.h"
#include "summaries/sheets/printed_values.h"

namespace cradle {

/// How a setter may last have known a cut, and what differs from that now.
struct Baseline {
  enum class Kind { set, cut, released, first, chosen };

  Kind kind = Kind::chosen;
  std::int64_t revision = 0;
  /// Of the set-up record or the inspection.
  std::string time;
  std::vector<PrintedChange> changes;

  /// "revision 2, as last set on 2026-01-31".
  [[nodiscard]] std::string in_words() const;
};

/// For each of the revision's cuts: how it was last set or cut and, unless that was to this revision, the
/// release that this one replaces. With neither, the job's first revision. A dial that differs from any of
/// them needs a look, and no draft in between can hide it. With `since`, that revision alone.
std::vector<std::vector<Baseline>> baselines_of(Shop& shop, const Revision& revision,
                                                const std::vector<PrintedColumn>& cuts,
                                                std::optional<std::int64_t> since = {});

}  // namespace cradle
