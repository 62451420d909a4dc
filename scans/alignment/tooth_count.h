#pragma once

#include <optional>
#include <vector>

#include "core/vector.h"

namespace cradle {

/// The number of teeth on whatever gear a shuffled sample shows, with no model of it. Empty if none is
/// evident.
///
/// On a turned surface, top lands included, every normal meets the axis, so a few normals at random propose
/// an axis and the rest vote on it. About the true axis the other points repeat once a tooth.
std::optional<int> count_teeth(const std::vector<Vec3>& sample);

}  // namespace cradle
