#pragma once

// Looks for a second part in a scan, beside the one that was found.

#include <optional>
#include <vector>

#include "scans/alignment/flank_fit.h"

namespace cradle {

/// The member of the set, if any, whose teeth a shuffled sample shows besides those that the pose has found.
std::optional<Member> find_second_part(const GearSet& set, const FlankMap& map,
                                       const std::vector<Vec3>& sample, const Pose& part_from_scan);

}  // namespace cradle
