#pragma once

#include <optional>
#include <string>

#include "records/machines.h"
#include "settings/observation.h"
#include "shop/shop.h"

// A machine's periods, and the standing error of each.

namespace cradle {

/// What the shop knows today of the machine with this identity. If there is no database yet, this does not
/// make one.
MachineState state_of(Shop& shop, const Machine& machine);
MachinePeriod present_period(Shop& shop, const Machine& machine);

/// The standing error that was in force at the end of the period in which this stored moment lies. Empty for
/// a machine that is not the shop's.
std::optional<StandingError> standing_error_when(Shop& shop, const std::string& machine_id,
                                                 const std::string& moment);

StandingError standing_error_in(const MachinePeriod& period);
Json standing_error_json(const StandingError& error);

}  // namespace cradle
