#pragma once

// Finds a roughing set-up, and measures the stock that one leaves.

#include <optional>

#include "flanks/surface/cut_member.h"
#include "settings/machine_context.h"
#include "settings/summary.h"

namespace cradle {

/// The stock that a roughing set-up leaves, measured along the normal over the whole working flank. Empty if
/// the set-up does not cut both flanks.
std::optional<Stock> measure_stock(const MachineContext& context, const CutMember& work,
                                   const Setup& roughing);

/// The default stock allowance: 0.25 mm, or less on fine teeth.
Length customary_stock(const MachineContext& context);

/// The set-up with its point narrowed, by whole steps, until it leaves `allowance`. Empty if it cuts no slot.
std::optional<Setup> narrowed_for_stock(const MachineContext& context, const CutMember& work,
                                        Length allowance, Setup setup);

/// One spread-blade cutter and one set-up that rough both flanks of the work, leaving at least `allowance` if
/// any cutter can. The result is rounded, with `held` kept exactly. Empty if none is found. A `quick` one is
/// neither rounded nor quite settled, and only shows what a cutter can do.
std::optional<Setup> find_roughing_setup(const MachineContext& context, const CutMember& work,
                                         Length allowance, const Setup& held, bool quick = false);

}  // namespace cradle
