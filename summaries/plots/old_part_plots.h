#pragma once

// The figures that show the wear and damage of an old part that was scanned to be copied.

#include "scans/measurement/flank_errors.h"
#include "scans/survey/mean_flanks.h"
#include "summaries/render/figure.h"

namespace cradle {

/// Draws a colour map, with a stroke through each patch that was left out and a dot on each that is pitted.
Figure old_flank_map(std::string caption, const FlankErrors& left, const MeanFlank& flank, Length scale);

/// Draws a mark for each tooth, in their order round the part.
Figure old_teeth_strip(const std::vector<ToothState>& teeth);

}  // namespace cradle
