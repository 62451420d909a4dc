#pragma once

// Probe compensation, for a measuring machine that reports the centres of its ball.

#include <optional>

#include "scans/alignment/alignment.h"

namespace cradle {

/// If a file has the centres of a probe's ball, this replaces them with the points that the ball touched, and
/// returns the ball's radius. The centres must be in the part's frame, apart from a turn about its axis. The
/// file's own radius is used if it has one, and otherwise the one that is `given`. A radius of zero says that
/// the points lie on the flanks already.
///
/// Throws InputError if the points stand off the flanks as centres do and there is no radius, or if they do
/// not stand off by the radius that there is.
Length take_off_ball(Scan& scan, const FlankMap& map, const AlignOptions& options,
                     const std::optional<Length>& given);

}  // namespace cradle
