#pragma once

#include <optional>
#include <vector>

#include "flanks/surface/cut_member.h"

namespace cradle {

/// The edge radius of the blade that would leave the fillet below this flank. The member need only be near
/// the part, and a little deep or shallow. `sample` is shuffled and in the part frame. Empty if it shows too
/// little of the fillet.
std::optional<Length> measure_edge_radius(const CutMember& member, Side side, const std::vector<Vec3>& sample,
                                          double module);

}  // namespace cradle
