#pragma once

// The starting point of the fits for completing and for roughing.

#include "settings/machine_context.h"

namespace cradle {

/// The narrowest blade point that a fit asks for, in modules.
inline constexpr double kLeastBladePoint = 0.12;

/// A start for one spread-blade cutter of the design's diameter: midway between the set-ups of two flanks,
/// each taken at the roll where it cuts the middle of the tooth. It is in basic form, and lacks a point
/// width.
Setup midway_setup(const MachineContext& context, const BySide<Flank>& flanks);

}  // namespace cradle
