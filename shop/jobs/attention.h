#pragma once

// Finds the failed parts, drafts and drifting machines that somebody should look at.

#include <string>
#include <vector>

#include "records/queries.h"
#include "shop/shop.h"

namespace cradle {

/// What waits for somebody, among the jobs in use. Each list has the latest few.
struct Attention {
  struct Failed {
    /// The failed inspection, which is its member's last.
    FoundInspection inspection;
    std::int64_t latest_revision = 0;
  };

  std::vector<Failed> failed;
  bool more_failed = false;
  FoundJobs drafts;
};

Attention attention_of(Shop& shop);

std::vector<InspectedMachine> inspected_machines(Shop& shop);

/// How a machine's parts differ from what new sheets allow for.
struct Drift {
  /// Says how the parts differ. It is empty if they do not.
  Diagnostic finding;
  /// The day from which to learn the machine's error, if earlier parts would mislead.
  std::string since;
};

Drift drift_of(Shop& shop, const std::string& machine);

}  // namespace cradle
