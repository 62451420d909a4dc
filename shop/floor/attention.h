#pragma once

#include <string>
#include <vector>

#include "db/shop_records.h"
#include "shop/shop.h"

namespace cradle {

/// What waits for somebody, among the jobs in use. Each list has the latest few.
struct Attention {
  /// Each is the last inspection of its member.
  std::vector<FoundInspection> failed;
  bool more_failed = false;
  FoundJobs drafts;
};

Attention attention_of(Shop& shop);

std::vector<InspectedMachine> inspected_machines(Shop& shop);

/// In a sentence, how the machine's parts differ from what new sheets allow for. Empty if they do not.
std::string drift_of(Shop& shop, const std::string& machine);

}  // namespace cradle
