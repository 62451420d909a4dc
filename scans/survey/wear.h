#pragma once

// Tells the worn areas of an old part's flank from the surface that its cutter left.

#include "scans/survey/mean_flanks.h"

namespace cradle {

/// Marks the patches that are worn or odd, and keeps the rest. `near` is any flank that a cutter can leave
/// and that lies close to this one.
///
/// Wear only takes metal, and spares the rim of the face more than its middle. So the unworn flank is the
/// smooth departure from `near` that most patches lie on, with next to none above it. Wear that is smooth
/// over the whole face cannot be told from crowning. `on_trial` marks any hollow, however badly the rest
/// fits, so that a closer flank can be found without it.
void mark_wear(MeanFlank& mean, const Flank& near, bool on_trial = false);

}  // namespace cradle
