#pragma once

// Confirms a machine's conventions from old summaries that were cut on it.

#include <vector>

#include "records/machines.h"
#include "settings/confirming/confirmation.h"
#include "shop/opening/machine_assignment.h"
#include "shop/shop.h"

namespace cradle {

/// The job as it was first typed. Cradle's later revisions of it only repeat the conventions that Cradle
/// assumed.
Job first_typed(Shop& shop, std::int64_t job);

/// The stored jobs that were typed with settings for this machine.
std::vector<Job> old_summaries_for(Shop& shop, const NamedMachine& machine);

struct ConfirmedMachine {
  Confirmation confirmation;
  /// The machine's file, with the settled conventions entered.
  NamedMachine machine;
};

/// A member for which a job names another machine is read on that, and shows nothing of this one.
ConfirmedMachine confirm_machine(const NamedMachine& machine, const std::vector<Job>& jobs,
                                 const MachineLookup& lookup);

}  // namespace cradle
