#pragma once

// Checks what the blades pass on their way into and out of the slot.

#include "settings/summary.h"

namespace cradle {

/// Whether the member's blades, at the printed dials of each of its cuts, stay clear of its journal and of
/// its other teeth. It also gives the largest journal and front hub that they would clear.
Check check_cutter_path(const Summary& summary, Member member, const Body& body);

}  // namespace cradle
