#pragma once

#include <optional>

#include "scans/alignment/alignment.h"

namespace cradle {

/// Where a file has the centres of a probe's ball, puts the points that the ball touched in their place, and
/// returns its radius. The centres must be in the part's frame, but for a turn about its axis. The file's own
/// radius is used where it has one, and else the one that is `given`. Zero says that the points were touched.
///
/// Throws InputError if the points stand off the flanks as centres do and there is no radius, or if they do
/// not stand off by the radius that there is.
Length take_off_ball(Scan& scan, const FlankMap& map, const AlignOptions& options,
                     const std::optional<Length>& given);

}  // namespace cradle
