#pragma once

#include <optional>
#include <vector>

#include "core/vector.h"

namespace cradle {

/// The number of teeth on whatever gear a shuffled sample shows, with no model of it. Empty if none is
/// evident.
///
/// About the true axis, the points that lie on no turned surface repeat once a tooth.
std::optional<int> count_teeth(const std::vector<Vec3>& sample);

}  // namespace cradle
