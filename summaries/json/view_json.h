#pragma once

#include <string>

#include "core/json.h"
#include "workflows/inspection/inspection.h"

namespace cradle {

// What the 3D views draw. Long lists are strings of numbers, which load many times faster than JSON arrays.

inline constexpr std::size_t kMostPictureBytes = 1'000'000;

/// The scanned part with its deviations, as JSON text of at most kMostPictureBytes. It is stored, so later
/// releases must go on drawing this form. Empty for probed points or a grid, and where there are no teeth.
std::string picture_text(const Job& job, const Inspection& inspection);

/// Shows the two members in mesh, with the patterns on the gear. Throws InputError if the teeth do not touch.
Json pair_view_json(const Job& job, const Summary& summary);

}  // namespace cradle
