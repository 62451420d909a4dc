#pragma once

// The starting point of a pinion's fit, which is found in closed form.

#include <optional>

#include "settings/machine_context.h"

namespace cradle {

/// A first set-up for one flank of the pinion, which has the right point and normal at the pitch point and
/// the right root there. The work stands to the cradle as it does to the gear, or to the gear's generating
/// gear if it has one, with its root angle changed by `root_angle_shift`. Held values are used where they are
/// inputs to this, but are not all put in. Empty if no pinion is conjugate to the gear at its pitch point.
std::optional<Setup> pinion_start(const MachineContext& context, const Flank& gear_flank, const Setup& held,
                                  Angle root_angle_shift);

}  // namespace cradle
